select splits, f1, chosen from main.checkpoints where grammar = $grammar order by splits
