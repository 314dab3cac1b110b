select * exclude (grammar) from phrasal_store.counts where grammar = $grammar
