select * exclude (corpus)
from (select corpus, sentence, {left_out} as left_out from phrasal_store.sentences where corpus = {corpus})
{joins}
