"""The SQL by which the database itself refuses to change or remove an entry.

SQLite loses a table's triggers when a migration alters it, so such a migration must install them again.
"""

from django.db.backends.base.base import BaseDatabaseWrapper

_MESSAGE = "'The audit trail is append-only.'"
_ABORT = f"BEGIN SELECT RAISE(ABORT, {_MESSAGE}); END"

_INSTALL = {
    "sqlite": [
        f"CREATE TRIGGER audit_no_update BEFORE UPDATE ON audit_entry {_ABORT}",
        f"CREATE TRIGGER audit_no_delete BEFORE DELETE ON audit_entry {_ABORT}",
        # INSERT OR REPLACE removes the row in its way without firing the trigger above.
        "CREATE TRIGGER audit_no_replace BEFORE INSERT ON audit_entry WHEN EXISTS "
        f"(SELECT 1 FROM audit_entry WHERE id = NEW.id OR (chain = NEW.chain AND number = NEW.number)) {_ABORT}",
    ],
    "postgresql": [
        "CREATE FUNCTION audit_refuse() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = {_MESSAGE}; END $$",
        "CREATE TRIGGER audit_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_entry "
        "FOR EACH STATEMENT EXECUTE FUNCTION audit_refuse()",
    ],
}
_REMOVE = {
    "sqlite": [f"DROP TRIGGER audit_no_{change}" for change in ("update", "delete", "replace")],
    "postgresql": ["DROP FUNCTION audit_refuse CASCADE"],
}


def install(connection: BaseDatabaseWrapper) -> None:
    _execute(connection, _INSTALL[connection.vendor])


def remove(connection: BaseDatabaseWrapper) -> None:
    _execute(connection, _REMOVE[connection.vendor])


def _execute(connection: BaseDatabaseWrapper, statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
