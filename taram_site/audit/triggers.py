"""The triggers of a sealed table. Migrations name these classes, so their SQL must not change."""

from typing import Any

import pgtrigger
from pgtrigger import compiler


class SealSql(compiler.UpsertTriggerSql):
    """The library's own SQL first asks a function, and so a setting, whether to do nothing."""

    def get_template(self) -> str:
        return """
            CREATE OR REPLACE FUNCTION {pgid}() RETURNS TRIGGER
                AS $$BEGIN {func} END;$$ LANGUAGE plpgsql;
            DROP TRIGGER IF EXISTS {pgid} ON {table};
            CREATE TRIGGER {pgid} {when} {operation} ON {table}
                FOR EACH {level} EXECUTE PROCEDURE {execute};
            COMMENT ON TRIGGER {pgid} ON {table} IS '{hash}';
        """


class Seal(pgtrigger.Trigger):
    when = pgtrigger.Before
    func = (
        "RAISE EXCEPTION '% is sealed: % is refused', TG_TABLE_NAME, TG_OP"
        " USING ERRCODE = 'restrict_violation';"
    )

    def compile(self, model: Any) -> compiler.Trigger:
        return unconditional(super().compile(model))


def unconditional(trigger: compiler.Trigger) -> compiler.Trigger:
    return compiler.Trigger(name=trigger.name, sql=SealSql(**trigger.sql.kwargs))
