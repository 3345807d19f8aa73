"""What a plan's SQL may do, and which columns it reads, both judged from DuckDB's own syntax tree."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import duckdb

from analyses.plan.source import Location
from analyses.plan.variables import CUTOFF, ID, PARTICIPANTS, Address, Expression
from analyses.problems import suggestion

Node = dict[str, Any]
Macros = Mapping[str, tuple[str, ...]]
"""For each function, the statements that define it, after those that it calls."""

_TABLE_FUNCTIONS = {"range", "generate_series", "unnest"}
# These depend on the clock, on chance or on the database's own state, so a rerun could give other numbers.
_BARRED = {
    *("now", "today", "ago", "transaction_timestamp", "localtime", "localtimestamp", "random", "setseed"),
    *("uuid", "uuidv4", "uuidv7", "gen_random_uuid", "nextval", "currval", "setval", "getvariable", "getenv"),
    *("sleep_ms", "write_log", "stats", "vector_type", "txid_current", "version", "get_block_size", "format_type"),
}
_BARRED_PREFIXES = ("current_", "get_current_", "pg_", "duckdb_", "json_serialize_", "json_execute_")


class SqlError(Exception):
    pass


def analyse(sql: str, table: str, schema: Mapping[str, Sequence[str]], at: Location, macros: Macros) -> Expression:
    """`schema` gives each table's column names."""
    sql = sql.strip().removesuffix(";")
    reader = _Reader(schema)
    # Outermost first: a bare name is the row's own column before it is its participant's.
    tables = dict.fromkeys([PARTICIPANTS, table] if ID in schema[table] else [table])
    scopes = [_Scope(aliases={CUTOFF}), *(_Scope({name.lower(): reader.relation(name)}) for name in tables)]
    reader.read(sql, scopes)
    defined = tuple(dict.fromkeys(statement for name in sorted(reader.called) for statement in macros.get(name, ())))
    return Expression(
        table, sql, frozenset(reader.columns), frozenset({table, *reader.tables}), reader.needs_cutoff, at, defined
    )


def calls_in_function(sql: str, arguments: Sequence[str]) -> list[str]:
    """Refuses a function's body if it reads anything but its arguments."""
    reader = _Reader({})
    reader.read(sql.strip().removesuffix(";"), [_Scope(aliases={argument.lower() for argument in arguments})])
    return sorted(reader.called)


def _parse(sql: str) -> Node:
    # Not a bound parameter, because binding one makes DuckDB import pandas.
    text = f"SELECT (\n{sql}\n)".replace("'", "''")
    with _parser().cursor() as cursor:
        ((serialised,),) = cursor.execute(
            f"SELECT json_serialize_sql('{text}', skip_null := true, skip_empty := true)"
        ).fetchall()
    parsed = json.loads(serialised)
    if parsed["error"]:
        cut = " In YAML, ` #` starts a comment: quote the whole expression." if sql.count("'") % 2 else ""
        raise SqlError(f"DuckDB says: {parsed['error_message'].splitlines()[0]}.{cut}")
    node = parsed["statements"][0]["node"]
    alone = {"type", "cte_map", "select_list", "from_table", "aggregate_handling"} >= set(node)
    if (
        len(parsed["statements"]) > 1
        or not alone
        or len(node["select_list"]) > 1
        or node["from_table"]["type"] != "EMPTY"
    ):
        raise SqlError("It must be one expression, or one query that gives one value.")
    expression: Node = node["select_list"][0]
    return expression


@cache
def _parser() -> duckdb.DuckDBPyConnection:
    """Holds no data, and runs none of a plan's SQL."""
    return duckdb.connect(config={"enable_external_access": False, "autoload_known_extensions": False, "threads": 1})


@dataclass
class _Relation:
    """Something in a FROM clause. It maps each lower-cased name to the plan's column, if it is one."""

    columns: dict[str, Address | None]


@dataclass
class _Scope:
    relations: dict[str, _Relation] = field(default_factory=dict)
    aliases: set[str] = field(default_factory=set)


Scopes = list[_Scope]
Named = dict[str, _Relation]
"""The queries that a WITH clause has named."""


def _made(names: Sequence[str]) -> _Relation:
    """A relation that the SQL makes itself. What it reads has been counted already."""
    return _Relation(dict.fromkeys(name.lower() for name in names))


def _children(value: object) -> Iterator[Node]:
    for child in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        if isinstance(child, dict):
            yield child
        else:
            yield from _children(child)


class _Reader:
    def __init__(self, schema: Mapping[str, Sequence[str]]) -> None:
        self.schema = schema
        self.columns: set[Address] = set()
        self.tables: set[str] = set()
        self.called: set[str] = set()
        self.needs_cutoff = False

    def read(self, sql: str, scopes: Scopes) -> None:
        try:
            self.walk(_parse(sql), scopes, {})
        except RecursionError:
            raise SqlError("It is nested too deeply. Split it into several derived columns.") from None

    def relation(self, table: str) -> _Relation:
        return _Relation({name.lower(): Address(table, name) for name in self.schema[table]})

    def walk(self, node: Node, scopes: Scopes, named: Named) -> None:
        if str(node.get("type")).endswith("_NODE"):
            self._query(node, scopes, named)
            return
        match node.get("class"):
            case "COLUMN_REF":
                self._column(node["column_names"], scopes)
                return
            case "STAR" | "POSITIONAL_REFERENCE" | "PARAMETER":
                raise SqlError("Name each column that it reads.")
            case "FUNCTION" | "WINDOW":
                _check_function(node)
                self.called.add(node["function_name"].lower())
            case "LAMBDA":
                parameters = [node["lhs"], *(item["expression"] for item in node["lhs"].get("arguments", []))]
                names = {name.lower() for item in parameters for name in item.get("column_names", [])}
                self.walk(node["expr"], [*scopes, _Scope(aliases=names)], named)
                return
        for child in _children(node):
            self.walk(child, scopes, named)

    def _query(self, node: Node, scopes: Scopes, named: Named) -> list[str]:
        """Returns the names of its result's columns."""
        for entry in node.get("cte_map", {}).get("map", []):
            names = self._query(entry["value"]["query_node"], scopes, named)
            named = named | {entry["key"].lower(): _made([*entry["value"].get("aliases", []), *names])}
        if node["type"] == "SET_OPERATION_NODE":
            names = [name for child in node["children"] for name in self._query(child, scopes, named)]
            self.walk({"modifiers": node.get("modifiers", [])}, [*scopes, _Scope({"": _made(names)})], named)
            return names
        if node["type"] != "SELECT_NODE" or "sample" in node:
            raise SqlError("Recursive queries and sampling are not available.")
        scope = _Scope()
        self._from(node["from_table"], [*scopes, scope], named)
        scope.aliases = {item["alias"].lower() for item in node["select_list"] if "alias" in item}
        names = [name for item in node["select_list"] for name in self._selected(item, [*scopes, scope], named)]
        clauses = {key: node[key] for key in node.keys() - {"type", "cte_map", "select_list", "from_table"}}
        self.walk(clauses, [*scopes, scope], named)
        return names

    def _selected(self, item: Node, scopes: Scopes, named: Named) -> list[str]:
        if item["class"] == "STAR" and not item["columns"] and not any(key.endswith("_list") for key in item):
            only = item.get("relation_name", "").lower()
            relations = [relation for alias, relation in scopes[-1].relations.items() if only in ("", alias)]
            self.columns |= {address for relation in relations for address in relation.columns.values() if address}
            return [name for relation in relations for name in relation.columns]
        # A column's own alias cannot be what it refers to.
        others = _Scope(scopes[-1].relations, scopes[-1].aliases - {item.get("alias", "").lower()})
        self.walk(item, [*scopes[:-1], others], named)
        return [item["alias"]] if "alias" in item else item.get("column_names", [])[-1:]

    def _from(self, node: Node, scopes: Scopes, named: Named) -> None:
        relations = scopes[-1].relations
        renamed = node.get("column_name_alias", [])
        if "sample" in node or node.get("ref_type") in ("NATURAL", "POSITIONAL"):
            raise SqlError("Sampling, and natural and positional joins, are not available.")
        match node["type"]:
            case "EMPTY":
                return
            case "JOIN":
                self._join(node, scopes, named)
                return
            case "BASE_TABLE" if not renamed:
                name, relation = node["table_name"], self._table(node["qualified_name"]["path"], named)
            case "SUBQUERY":
                name, relation = "", _made([*renamed, *self._query(node["subquery"]["node"], scopes, named)])
            case "EXPRESSION_LIST":
                self.walk({"values": node["values"]}, scopes, named)
                name, relation = "", _made([f"col{index}" for index in range(len(node["values"][0]))])
            case "TABLE_FUNCTION" if (name := node["function"]["function_name"]) in _TABLE_FUNCTIONS:
                self.walk(node["function"], scopes, named)
                relation = _made([*renamed, name])
            case _:
                raise SqlError("It may read the plan's tables and nothing else.")
        relations[str(node.get("alias", name)).lower() or f"#{len(relations)}"] = relation

    def _join(self, node: Node, scopes: Scopes, named: Named) -> None:
        self._from(node["left"], scopes, named)
        self._from(node["right"], scopes, named)
        if "condition" in node:
            self.walk(node["condition"], scopes, named)
        for name in node.get("using_columns", []):
            self._column([name], scopes)

    def _table(self, path: list[str], named: Named) -> _Relation:
        wanted = ".".join(path)
        if wanted.lower() in named:
            return named[wanted.lower()]
        for table in self.schema:
            if table.lower() == wanted.lower():
                self.tables.add(table)
                return self.relation(table)
        raise SqlError(f"There is no table '{wanted}'.{suggestion(wanted, self.schema)}")

    def _column(self, path: list[str], scopes: Scopes) -> None:
        first, *rest = (part.lower() for part in path)
        for scope in reversed(scopes):
            qualified = bool(rest) and first in scope.relations
            name = rest[0] if qualified else first
            relations = [scope.relations[first]] if qualified else list(scope.relations.values())
            found = [relation.columns[name] for relation in relations if name in relation.columns]
            self.columns.update(filter(None, found))
            if found or first in scope.aliases:
                self.needs_cutoff |= scope is scopes[0]
                return
        if first.startswith(_BARRED_PREFIXES) or first in _BARRED:
            raise SqlError(f"{first} would change from one run to the next. Use `{CUTOFF}`.")
        known = {name for scope in scopes for relation in scope.relations.values() for name in relation.columns}
        advice = suggestion(path[-1], sorted(known)) if path[-1].lower() not in known else ""
        raise SqlError(f"There is no column '{'.'.join(path)}' here.{advice}")


def _check_function(node: Node) -> None:
    name = node["function_name"].lower()
    since_today = name == "age" and len(node.get("arguments", [])) == 1
    if name in _BARRED or name.startswith(_BARRED_PREFIXES) or since_today:
        raise SqlError(
            f"{name}() could change from one run to the next, so it is not available. For today, use `{CUTOFF}`."
        )
