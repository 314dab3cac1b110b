"""What splitting knows of English before it has seen a grammar. Every word is in lower case."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Abbreviations, by what may follow them. Those like U.S. and Ph.D. are told by their shape.
NEVER_LAST = _words("cf dr e.g eg i.e ie messrs mlle mme mr mrs p.p.s p.s prof v viz vs")
OFTEN_LAST = _words("a.m p.m a.d b.c etc ft hr hrs ibid lb lbs oz sq tbsp tsp wks yd yds yr yrs")
ABBREVIATIONS = (
    NEVER_LAST
    | OFTEN_LAST
    | _words(
        """
        adm approx apr assn assoc asst atty aug ave avg blvd bldg brig bros ca capt cmdr co corp cpl dec
        dept drs eds esp esq excl feb fri govt gov inc incl intl jr jul lieut lt ltd maj mfg misc mt nov
        oct pfc pp profs pvt rd resp sept sep sgt spp sr st subsp supt thurs tues univ
        ariz calif colo fla mich minn okla tenn
        """
    )
)
# These are words or names too, so they are abbreviations only with a capital and before a name,
TITLES = _words("col det fr gen hon insp ms ph pres rep reps rev sen sens ste")
# or before a number,
NUMBERED = _words(
    """
    apt art c cat ch chap chr ed eq eqs est ex ext fig figs jan jun mar max min mon no nos op p para pg pt
    ref refs rm sat sec sect sun tab tel thu tue ver vol vols wed
    """
)
# or before a word in lower case.
SHORTENED = TITLES | _words(
    """
    al ch chap cm ed eq eqs est ext fig gal in jan kg km max mg min mins ml mm mo nos para pg ref refs rm sec
    sp tel var vol vols wk wt
    """
)
# After these, "no." is short for number.
BEFORE_NUMBER = _words(
    """
    account booking card cell contact fax flight his house id invoice its mobile model my new order our page
    passport phone policy reference registration room serial tel. telephone the their ticket tracking ur
    which whose wrong your
    """
)

# With a capital, one of these is the start of a sentence and hardly ever a part of a name.
OPENERS = _words(
    """
    a after all also although an and another any anyway are as at because before both but by can could
    despite did do does during each even every everybody everyone everything finally for from furthermore
    had has have he her here his how however if in indeed instead is it its later let many maybe meanwhile
    moreover most my neither nevertheless no nobody none not nothing now of oh on once one only or other
    others our perhaps please she should since so some somebody someone something sometimes still such thank
    thanks that the their then there therefore these they this those though thus to today unfortunately was
    we were what when where which while who why with would yes yesterday yet you your
    """
)
# Of those, the ones that end the names of sites too,
DOMAINS = _words("as at by do how in is it my no now one so to today you")
# and those that start a sentence even without a capital or a space.
STARTERS = (OPENERS | _words("i im ive dont thats")) - _words("a all any as at by do in is none one to today")
# Writers without capitals begin most sentences with one of these.
BEGINNERS = (STARTERS | _words("a all")) - _words(
    "and are can could did does for from had has have of on was were which with would"
)
# They begin few with these.
LINKS = _words("& and at by for from in into of on or to with")
# What follows the dot in the name of a file or a site.
ENDINGS = _words(
    """
    ai app au avi bak bat bib bin biz blog ca cc cfg ch class cloud cn co com conf config cpp css csv dat db
    de dev dll doc docx edu env es eu exe fm fr gif git gov gz htm html info ini int io jar java jp jpeg jpg
    js json lock log ly md me mil mov mp net nl online org out pdf php pl png ppt pptx py rar rb rdata rmd rs
    rtf ru sh shop site sql svg tar tech tex tmp toml tsv tv txt uk us wav xls xlsx xml xyz yaml yml zip
    """
)
BEFORE_SURNAME = TITLES | _words("capt doctor dr lt miss mr mrs president prof professor sgt")
# After these, cant and wont are words of their own.
BEFORE_NOUN = _words("a am are be been her his is its my of our the their was were your")
# A line that ends in one of these goes on.
UNFINISHED = _words(
    """
    & a an and are as at because between but by for from had has have his if in including into is its my nor
    of on or our said than that the their to was were when where whether which while who whose with your
    """
)
GREETINGS = _words("best cheers dear hello hey hi kind love regards sincerely thanks yours")
CALENDAR = _words(
    """
    monday tuesday wednesday thursday friday saturday sunday eastern central pacific january february march
    april may june july august september october november december jan feb aug sept oct nov dec
    """
)
SPEECH_VERBS = _words(
    """
    added adds answered answers asked asks barked begged bellowed breathed called calls continued cried cries
    demanded demands echoed enquired exclaimed exclaims gasped groaned growled hissed inquired insisted
    interrupted moaned mumbled murmured muttered offered ordered pleaded protested repeated replied replies
    responded retorted roared said says screamed screams shouted shouts shrieked snapped snarled sobbed
    stammered suggested told urged wailed warned whispered whispers wondered wonders wrote yelled yells
    ask say reply shout whisper yell
    """
)
# The Penn Treebank's successors split at hyphens, but not after these.
PREFIXES = _words(
    """
    anti bi co counter cross de e eco ex extra hyper inter intra macro mega micro mid mini multi neo non over
    pan post pre pro pseudo quasi re semi sub super tri ultra un uni vice x
    """
)
