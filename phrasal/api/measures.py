from phrasal.api.topic import Topic


class Measures(Topic):
    pass
