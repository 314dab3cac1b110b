"""Getting an openly licensed treebank."""

import os
import tempfile
from collections.abc import Mapping
from hashlib import sha256
from http.client import HTTPException
from pathlib import Path
from typing import NamedTuple
from urllib.request import urlopen

from phrasal.errors import PhrasalError, unknown
from phrasal.files import is_vacant
from phrasal.progress import progress as shown_progress

TIMEOUT = 30  # seconds


class Part(NamedTuple):
    articles: str
    digest: str  # the SHA-256 of its files' SHA-256s, joined in hexadecimal


class Treebank(NamedTuple):
    url: str
    credit: str
    parts: Mapping[str, Part]


TREEBANKS = {
    "craft": Treebank(
        "https://raw.githubusercontent.com/UCDenver-ccp/CRAFT/2abe82b8bb8089448b84937d5f61d8c218011322"
        "/structural-annotation/treebank/penn",
        "The CRAFT corpus, University of Colorado: https://github.com/UCDenver-ccp/CRAFT\n"
        "Its annotations are licensed under CC BY 3.0: https://creativecommons.org/licenses/by/3.0/",
        {
            "train": Part(
                "11532192 11597317 11897010 12079497 12546709 12585968 12925238 14609438 14611657 14723793 "
                "14737183 15005800 15040800 15061865 15207008 15314655 15314659 15320950 15328533 15345036 "
                "15492776 15550985 15588329 15630473 15676071 15760270 15819996 15836427 15876356 15917436 "
                "15921521 15938754 16098226 16103912 16109169 16110338 16121255 16121256 16216087 16221973 "
                "16255782 16279840 16362077 16433929 16462940 16504143 16504174 16507151 16539743 16579849 "
                "16628246 16670015 16700629 16870721 17002498 17020410 17022820 17069463 17078885 17083276",
                "53d3eb1820087598d2d612ff031ce07545cb4ec55eed5ed82b30efe87146332e",
            ),
            "dev": Part(
                "17194222 17244351 17425782 17447844 17590087 17608565 17696610",
                "3ad5bcfabe697608418b30bd32db889bffebd590b85b4af0b7b94f19a1fcfb27",
            ),
            "test": Part(
                "11319941 11604102 14624252 14675480 14691534 15018652 15070402 15238161 15328538 15560850 "
                "15615595 15619330 15784609 15850489 15882093 16026622 16027110 16410827 16517939 16611361 "
                "16787536 16800892 16968134 17029558 17201918 17206865 17465682 17503968 17565376 17677002",
                "cfc92a2c2dd30d82184d8eee84906684f90b59563ce1d291f07334719557c34a",
            ),
        },
    )
}


def download(
    treebank: str, folder: str | os.PathLike[str], *, url: str | None = None, progress: bool = False
) -> str:
    """Fill a new folder with train, dev and test, from a pinned commit or its mirror at `url`. Returns the
    credit that the licence asks for. A failure leaves nothing behind."""
    if treebank not in TREEBANKS:
        raise unknown("treebank", treebank, TREEBANKS)
    chosen, target = TREEBANKS[treebank], Path(folder).expanduser().resolve()
    if not is_vacant(target):
        raise PhrasalError(f"{folder}: is not an empty folder; give a new one")
    url, done = (url or chosen.url).rstrip("/"), 0
    total = sum(len(part.articles.split()) for part in chosen.parts.values())
    nearest = next(each for each in (target, *target.parents) if each.exists())
    with (
        tempfile.TemporaryDirectory(dir=nearest) as draft,
        shown_progress(progress, "files", total) as report,
    ):
        for name, part in chosen.parts.items():
            Path(draft, name).mkdir()
            digests = ""
            for article in part.articles.split():
                contents = _get(f"{url}/{article}.tree")
                Path(draft, name, f"{article}.tree").write_bytes(contents)
                digests += sha256(contents).hexdigest()
                report(done := done + 1, "")
            if sha256(digests.encode()).hexdigest() != part.digest:
                raise PhrasalError(
                    f"{url}: the files of {name} do not have the right hash; try again or another --url"
                )
        Path(draft, "LICENSE.txt").write_text(f"{chosen.credit}\n")
        target.mkdir(parents=True, exist_ok=True)
        for each in Path(draft).iterdir():
            each.rename(target / each.name)
    return chosen.credit


def _get(url: str) -> bytes:
    try:
        with urlopen(url, timeout=TIMEOUT) as response:
            return bytes(response.read())
    except (OSError, HTTPException, ValueError) as error:
        cause = getattr(error, "reason", error)
        raise PhrasalError(
            f"{url}: could not be fetched ({cause}); check the connection, or give a --url"
        ) from None
