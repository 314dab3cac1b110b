"""Short ways into the steps that the public interface hides."""

from phrasal.api.parser import Parser
from phrasal.formats.options import Reading
from phrasal.formats.treebanks import reader
from phrasal.parse.options import ParserOptions
from phrasal.records import Document


def read_text(text, name, needs_trees=False, tally=None, **options):
    return reader.read_text(text, Document(name), Reading(**options), needs_trees=needs_trees, tally=tally)


def parser_of(model, decoder=None, **options):
    return Parser(model, ParserOptions(decoder, **options))
