select corpus, sentences, tokens, files from main.corpora order by corpus
