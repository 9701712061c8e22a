namespace JsonEngine.Onnx;

/// <summary>
/// How an export says that text becomes tokens. As in Transformers, tokenizer_config.json counts before tokenizer.json.
/// What neither says is told from the vocabulary.
/// </summary>
internal sealed class TokenizerSettings
{
    private const int UsualMaxTokens = 256;

    public TokenizerSettings(EmbeddingModelFiles files)
    {
        bool isWhole = Path.GetExtension(files.Vocabulary) == ".json";
        var whole = isWhole ? ExportConfig.Read(files.Vocabulary) : files.Config("tokenizer.json");
        ExportConfig config = files.Config("tokenizer_config.json"), names = files.Config("special_tokens_map.json");
        ExportConfig model = files.Config("config.json"), sentences = files.Config("sentence_bert_config.json");
        RequireBert(whole, config);

        Tokens = isWhole ? TokensOf(whole["model"]["vocab"]) : File.ReadAllLines(files.Vocabulary);
        bool isMpNet = model["model_type"].Text == "mpnet" || Tokens is ["<s>", ..];
        var (start, end) = MarkersOf(whole["post_processor"]);
        Start = IdOf(start ?? Named("cls_token") ?? (isMpNet ? "<s>" : "[CLS]"));
        End = IdOf(end ?? Named("sep_token") ?? (isMpNet ? "</s>" : "[SEP]"));
        Unknown = Tokens[IdOf(whole["model"]["unk_token"].Text ?? Named("unk_token") ?? "[UNK]")];
        LongestWord = whole["model"]["max_input_chars_per_word"].Count ?? 100;

        var normalizer = whole["normalizer"];
        bool isUncased = config["do_lower_case"].Flag ?? normalizer["lowercase"].Flag ?? !Tokens.Contains("A");
        LowersCase = isUncased || sentences["do_lower_case"].Flag == true;
        StripsAccents = config["strip_accents"].Flag ?? normalizer["strip_accents"].Flag ?? isUncased;
        SplitsIdeographs = config["tokenize_chinese_chars"].Flag ?? normalizer["handle_chinese_chars"].Flag ?? true;
        AddedWords = AddedWordsOf(whole, config, files.Config("added_tokens.json"));

        // MPNet counts its positions from 2.
        int positions = (model["max_position_embeddings"].Count ?? int.MaxValue) - (isMpNet ? 2 : 0);
        MaxTokens = sentences["max_seq_length"].Count ?? Math.Min(config["model_max_length"].Count ?? UsualMaxTokens, positions);

        string? Named(string role) => TextOf(config[role]) ?? TextOf(names[role]);

        int IdOf(string token) => Array.IndexOf(Tokens, token) is >= 0 and var id
            ? id
            : throw new JsonEngineException($"{files.Vocabulary} is not this model's WordPiece vocabulary: it has no {token}.");
    }

    /// <summary>By their ids.</summary>
    public string[] Tokens { get; }

    public int Start { get; }

    public int End { get; }

    public string Unknown { get; }

    public int LongestWord { get; }

    public bool LowersCase { get; }

    public bool StripsAccents { get; }

    public bool SplitsIdeographs { get; }

    /// <summary>Those that were added to the vocabulary in fine-tuning. Each is one token wherever it is found.</summary>
    public Dictionary<string, int> AddedWords { get; }

    public int MaxTokens { get; }

    private static void RequireBert(ExportConfig whole, ExportConfig config)
    {
        whole["model"]["type"].RequireAnyOf("WordPiece");
        whole["model"]["continuing_subword_prefix"].RequireAnyOf("##");
        whole["normalizer"]["type"].RequireAnyOf("BertNormalizer");
        whole["normalizer"]["clean_text"].RequireAnyOf("true");
        whole["pre_tokenizer"]["type"].RequireAnyOf("BertPreTokenizer");
        config["do_basic_tokenize"].RequireAnyOf("true");
        config["truncation_side"].RequireAnyOf("right");

        // Others that have a vocab.txt, such as those for Japanese, find the words in their own way.
        string[] families = ["Bert", "DistilBert", "MobileBert", "SqueezeBert", "ConvBert", "Electra", "MPNet"];
        if (!whole.Exists)
        {
            config["tokenizer_class"].RequireAnyOf([.. families.SelectMany(name => new[] { $"{name}Tokenizer", $"{name}TokenizerFast" })]);
        }
    }

    private static string? TextOf(ExportConfig token) => token["content"].Text ?? token.Text;

    private static string[] TokensOf(ExportConfig vocabulary)
    {
        var tokens = vocabulary.Members.OrderBy(token => token.Count).ToList();
        return tokens.Index().All(token => token.Item.Count == token.Index)
            ? [.. tokens.Select(token => token.Key)]
            : throw new JsonEngineException($"{vocabulary.Path}: the ids of its vocabulary have gaps, which is not supported.");
    }

    private static (string? Start, string? End) MarkersOf(ExportConfig processor)
    {
        processor["type"].RequireAnyOf("TemplateProcessing", "BertProcessing", "RobertaProcessing");
        return processor["single"].Items.Select(part => part["SpecialToken"]["id"].Text).ToList() switch
        {
            [] => (processor["cls"].Items.FirstOrDefault().Text, processor["sep"].Items.FirstOrDefault().Text),
            [{ } start, null, { } end] => (start, end),
            _ => throw processor["single"].Refuse("is not supported. A text must have one token before it and one after"),
        };
    }

    // The markers are left out: in a logged text, [SEP] is only text.
    private static Dictionary<string, int> AddedWordsOf(ExportConfig whole, ExportConfig config, ExportConfig older)
    {
        var listed = whole["added_tokens"].Items.Select(token => (Token: token, Id: token["id"].Count))
            .Concat(config["added_tokens_decoder"].Members
                .Select(token => (Token: token, Id: int.TryParse(token.Key, out int id) ? id : (int?)null)))
            .Select(added => (Word: added.Token["content"].Text, added.Id, IsMarker: added.Token["special"].Flag == true));
        return listed.Concat(older.Members.Select(token => (Word: (string?)token.Key, Id: token.Count, IsMarker: false)))
            .DistinctBy(added => added.Word)
            .Where(added => added is { Word.Length: > 0, Id: not null, IsMarker: false })
            .ToDictionary(added => added.Word!, added => added.Id!.Value);
    }
}
