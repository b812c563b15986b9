import psycopg
from django.db import connection

DEFINITIONS = """
    SELECT concat_ws(' ', table_name, ordinal_position, column_name, udt_name, is_nullable,
                     character_maximum_length, column_default, identity_generation, collation_name,
                     generation_expression)
    FROM information_schema.columns WHERE table_schema = 'public'
    UNION ALL SELECT concat_ws(' ', conrelid::regclass, conname, pg_get_constraintdef(oid))
    FROM pg_constraint WHERE connamespace = 'public'::regnamespace
    UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
    UNION ALL SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal
    UNION ALL SELECT pg_get_functiondef(oid) FROM pg_proc
    WHERE pronamespace = 'public'::regnamespace AND prokind = 'f'
    UNION ALL SELECT app || '.' || name FROM django_migrations
    ORDER BY 1
"""


def test_an_empty_store_gets_the_schema_of_djangos_own_command(install):
    site = install()
    site.output("migrate", "--skip-checks")
    with psycopg.connect(site.environment["DATABASE_URL"]) as djangos, connection.cursor() as ours:
        expected = djangos.execute(DEFINITIONS).fetchall()
        assert len(expected) > 1000
        assert ours.execute(DEFINITIONS).fetchall() == expected
