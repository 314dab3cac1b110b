"""A neural grammar in the store: a whole copy of another grammar, and a network."""

from phrasal.store.catalog import GrammarRecord, members, require_new_grammar
from phrasal.store.connection import Store
from phrasal.store.engine import identifier, statement

NEURAL = "neural"  # the method
_NOT_COPIED = ("grammars", "networks", "scores")


def names_of_copy(store: Store, name: str, source: GrammarRecord) -> dict[str, str]:
    """The new name of the grammar, and of each member if it is a forest. All must be free."""
    names = {each.name: f"{name}/{number}" for number, each in enumerate(members(store, source), 1)}
    names = {source.name: name} | {old: new for old, new in names.items() if old != source.name}
    for new in names.values():
        require_new_grammar(store, new)
    return names


def add_neural_grammar(store: Store, name: str, source: GrammarRecord, options: str, weights: bytes) -> None:
    """Within a transaction. `options` is JSON."""
    for old, new in names_of_copy(store, name, source).items():
        own = {"forest": None, "method": NEURAL, "options": options}
        of_member = {"forest": name, "method": None, "options": None}
        store.rows("copy/record_as", source=old, name=new, **(own if new == name else of_member))
        for table, columns in store.layout.declared.items():
            if "grammar" in columns and table not in _NOT_COPIED:
                store.execute(statement("copy/rows_as").format(table=identifier(table)), source=old, name=new)
    store.rows("store/add_network", grammar=name, weights=weights)
