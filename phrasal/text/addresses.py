"""Web and mail addresses among a treebank's words."""

import re

# A treebank may have this word in place of every web and mail address. It then stands for new ones too.
ADDRESS = "<address>"

_ADDRESS = re.compile(
    r"@\w|\w@|://|^(https?|ftp|mailto):|\bwww\.|\w\.(com|org|net|edu|gov|mil|int|info|biz|html?|php|aspx?)\b"
    r"|[a-z]{2}\.(ly|tv|io|fm|me|us|uk|ca|de|fr|au|jp|cn|ru|nl|ch|it|hk|eu|gd|im|to|co)\b|\w\.[a-z]{2,3}/",
    re.IGNORECASE,
)


def is_address(word: str) -> bool:
    return not word.isalnum() and _ADDRESS.search(word) is not None
