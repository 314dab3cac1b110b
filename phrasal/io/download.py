"""Getting an openly licensed treebank."""

import os
import shutil
from collections.abc import Iterator, Mapping
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from phrasal.errors import PhrasalError, unknown
from phrasal.interfaces import option
from phrasal.io import universal_dependencies as ud
from phrasal.io.fetching import fetch
from phrasal.io.writing import DRAFT_ENDING, is_vacant
from phrasal.progress import progress as shown_progress

_LICENCE = "LICENSE.txt"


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
    """Fill a new folder with train, dev and test, from a fixed release or its mirror at `url`. `treebank` is
    "craft", or one of Universal Dependencies, as in "ud:French-Sequoia". Returns the credit that the licence
    asks for. After a failure, the same call goes on where it stopped."""
    if treebank in TREEBANKS:
        fill = partial(_fetch_articles, TREEBANKS[treebank])
    elif treebank.lower().startswith(ud.PREFIX) or ud.similar_names(treebank):
        fill = partial(ud.unpack_treebank, ud.find_treebank(treebank))
    else:
        raise unknown("treebank", treebank, [*TREEBANKS, f"{ud.PREFIX}LANGUAGE-NAME"])
    target = Path(folder).expanduser().resolve()
    nearest = next(each for each in (target, *target.parents) if each.exists())
    draft = nearest / f".{target.name}{DRAFT_ENDING}"
    if not is_vacant(target):
        _take_back(target, draft, {*ud.PARTS, *ud.PAPERS}, folder)
    credit = fill(draft, url, progress)
    if target.exists():
        for each in list(draft.iterdir()):
            each.rename(target / each.name)
        draft.rmdir()
    else:
        target.parent.mkdir(parents=True, exist_ok=True)
        draft.rename(target)
    return credit


def _fetch_articles(chosen: Treebank, draft: Path, url: str | None, progress: bool) -> str:
    url, done = (url or chosen.url).rstrip("/"), 0
    total = sum(len(part.articles.split()) for part in chosen.parts.values())
    try:
        with shown_progress(progress, "files", total) as report:
            for name, part in chosen.parts.items():
                for _ in _fill(draft / name, part, url, progress):
                    report(done := done + 1, "")
    except PhrasalError as error:
        if kept := len(list(draft.glob("*/*.tree"))):
            raise PhrasalError(
                f"{error}. The next run goes on from the {kept} of {total} files in {draft}"
            ) from None
        shutil.rmtree(draft)
        raise
    (draft / _LICENCE).write_text(f"{chosen.credit}\n", "utf-8")
    return chosen.credit


def _take_back(target: Path, draft: Path, ours: set[str], shown: object) -> None:
    """A folder that was there before holds the draft, and a kill may have left some of that moved out."""
    others = [each for each in target.iterdir() if each != draft] if draft.is_dir() else [target]
    if not draft.is_dir() or any(each.name not in ours or (draft / each.name).exists() for each in others):
        raise PhrasalError(f"{shown}: is not an empty folder; give a new one")
    for each in others:
        each.rename(draft / each.name)


def _fill(folder: Path, part: Part, url: str, show_waits: bool) -> Iterator[Path]:
    """Each file of the part, once it is in the folder."""
    folder.mkdir(parents=True, exist_ok=True)
    incoming, digests = folder / f"next{DRAFT_ENDING}", ""
    for article in part.articles.split():
        if not (file := folder / f"{article}.tree").exists():
            incoming.write_bytes(fetch(f"{url}/{file.name}", show_waits))
            incoming.replace(file)
        digests += sha256(file.read_bytes()).hexdigest()
        yield file
    if sha256(digests.encode()).hexdigest() != part.digest:
        shutil.rmtree(folder)
        raise PhrasalError(
            f"{url}: the files of {folder.name} do not have the right hash; "
            f"try again or another {option('url')}"
        )
