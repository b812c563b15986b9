from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("analyses", "0003_search_words"),
    ]

    operations = [
        migrations.AddField(
            model_name="result",
            name="libraries",
            field=models.JSONField(default=dict),
        ),
    ]
