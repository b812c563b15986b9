from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("analyses", "0005_cautions"),
    ]

    operations = [
        migrations.AddField(
            model_name="provenance",
            name="resembled",
            field=models.JSONField(default=list),
        ),
    ]
