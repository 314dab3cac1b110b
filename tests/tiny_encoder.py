"""Writes an encoder with random weights, as Hugging Face would have it, so that tests download nothing."""

import json
from pathlib import Path

import numpy as np
from safetensors.numpy import save_file
from tokenizers import Tokenizer, models, normalizers, pre_tokenizers, processors, trainers

import phrasal
from phrasal.formats.treebanks.reader import read_trees
from phrasal.neural.typed import as_typed
from phrasal.trees.normalize import prune

WIDTH, LAYERS, POSITIONS = 64, 2, 34
NETWORK = {"word": 64, "state": 64, "span": 32, "input_dropout": 0.05, "dropout": 0.1}  # to go with it
MARKS = ["<s>", "<pad>", "</s>", "<unk>"]


def write(folder, family="roberta", seed=0):
    folder.mkdir(parents=True)
    tokenizer = _tokenizer(family)
    tokenizer.save(str(folder / "tokenizer.json"))
    config = {
        "model_type": family,
        "vocab_size": tokenizer.get_vocab_size(),
        "hidden_size": WIDTH,
        "intermediate_size": 2 * WIDTH,
        "num_hidden_layers": LAYERS,
        "num_attention_heads": 4,
        "max_position_embeddings": POSITIONS,
        "type_vocab_size": 2,
        "pad_token_id": 1,
        "layer_norm_eps": 1e-5,
    }
    (folder / "config.json").write_text(json.dumps(config))
    prefix = "bert." if family == "bert" else "roberta."
    weights = {prefix + name: array.astype(np.float32) for name, array in _weights(config, seed)}
    save_file(weights, folder / "model.safetensors", {"format": "pt"})
    return folder


def _weights(config, seed):
    normal = np.random.default_rng(seed).normal

    def norm(name):
        yield f"{name}.LayerNorm.weight", normal(1, 0.1, WIDTH)
        yield f"{name}.LayerNorm.bias", normal(0, 0.1, WIDTH)

    def dense(name, outputs=WIDTH, inputs=WIDTH):
        yield f"{name}.weight", normal(0, 0.08, (outputs, inputs))
        yield f"{name}.bias", normal(0, 0.1, outputs)

    yield "embeddings.word_embeddings.weight", normal(0, 1, (config["vocab_size"], WIDTH))
    yield "embeddings.position_embeddings.weight", normal(0, 0.3, (POSITIONS, WIDTH))
    yield "embeddings.token_type_embeddings.weight", normal(0, 0.3, (2, WIDTH))
    yield from norm("embeddings")
    for layer in (f"encoder.layer.{number}" for number in range(LAYERS)):
        for part in ("self.query", "self.key", "self.value", "output.dense"):
            yield from dense(f"{layer}.attention.{part}")
        yield from dense(f"{layer}.intermediate.dense", outputs=2 * WIDTH)
        yield from dense(f"{layer}.output.dense", inputs=2 * WIDTH)
        yield from (*norm(f"{layer}.attention.output"), *norm(f"{layer}.output"))


def _tokenizer(family):
    entries = read_trees(Path(phrasal.__file__).parent / "demo/train.mrg")
    texts = [as_typed(prune(entry.tree).words())[0] for entry in entries]
    if family == "roberta":
        tokenizer = Tokenizer(models.BPE())
        tokenizer.pre_tokenizer = pre_tokenizers.ByteLevel(add_prefix_space=False)
        alphabet = pre_tokenizers.ByteLevel.alphabet()
        tokenizer.train_from_iterator(
            texts, trainers.BpeTrainer(special_tokens=MARKS, initial_alphabet=alphabet, show_progress=False)
        )
    else:
        words = sorted(
            {piece for text in texts for word in text.split() for piece in (word.strip(".,?"), *word)}
        )
        if family == "bert":
            pieces = [*MARKS, *words, *(f"##{word}" for word in words if len(word) == 1)]
            tokenizer = Tokenizer(models.WordPiece(dict(map(reversed, enumerate(pieces))), unk_token="<unk>"))
            tokenizer.normalizer = normalizers.BertNormalizer(lowercase=False)
            tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
        else:
            pieces = [*MARKS, *filter(None, words), *(f"▁{word}" for word in words)]
            tokenizer = Tokenizer(models.Unigram([(piece, -1.0) for piece in dict.fromkeys(pieces)], 3))
            tokenizer.pre_tokenizer = pre_tokenizers.Metaspace()
        tokenizer.add_special_tokens(MARKS)
    tokenizer.post_processor = processors.RobertaProcessing(
        ("</s>", 2), ("<s>", 0), family == "roberta", False
    )
    return tokenizer
