select label, feature, splits from main.feature_use where grammar = $grammar
