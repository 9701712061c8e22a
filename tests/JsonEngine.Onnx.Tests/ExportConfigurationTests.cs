using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Extensions.AI;

namespace JsonEngine.Onnx.Tests;

/// <summary>The files around a model say how it is to be used. They are followed, or refused by name.</summary>
public sealed class ExportConfigurationTests : IDisposable
{
    private const string Words = "[PAD] [UNK] [CLS] [SEP] cat Cat café cafe ##s 中 ##文 文";
    private const string Modules = """
        [{"path":"","type":"sentence_transformers.models.Transformer"},{"path":"pool","type":"sentence_transformers.models.Pooling"},
        {"path":"2_Dense","type":"sentence_transformers.base.modules.dense.Dense"},{"type":"sentence_transformers.models.Normalize"}]
        """;

    private readonly TempDirectory _export = new();

    public ExportConfigurationTests() => _export.Write("onnx/model.onnx", "");

    private EmbeddingModelFiles Files => EmbeddingModelFiles.Find(_export.Path, null);

    public void Dispose() => _export.Dispose();

    [Theory]
    [InlineData("<s> <pad> </s> <unk> " + Words, "none.json", "{}", "<s> cat cafe ##s 中 文 </s>")]
    [InlineData(Words + " </s> <s>", "config.json", """{"model_type":"mpnet"}""", "<s> cat cafe ##s 中 文 </s>")]
    [InlineData(Words + " <a>", "special_tokens_map.json", """{"cls_token":{"content":"<a>"}}""", "<a> cat cafe ##s 中 文 [SEP]")]
    [InlineData(Words, "tokenizer_config.json", """{"do_lower_case":false}""", "[CLS] Cat café ##s 中 文 [SEP]")]
    [InlineData(Words + " A", "tokenizer_config.json", """{"do_lower_case":true}""", "[CLS] cat cafe ##s 中 文 [SEP]")]
    [InlineData(Words, "tokenizer_config.json", """{"strip_accents":false}""", "[CLS] cat café ##s 中 文 [SEP]")]
    [InlineData(Words, "tokenizer_config.json", """{"tokenize_chinese_chars":false}""", "[CLS] cat cafe ##s 中 ##文 [SEP]")]
    [InlineData(Words, "tokenizer_config.json", """{"model_max_length":4}""", "[CLS] cat cafe [SEP]")]
    [InlineData(Words, "tokenizer_config.json", """{"model_max_length":1e30}""", "[CLS] cat cafe ##s 中 文 [SEP]")]
    [InlineData(Words + " A", "sentence_bert_config.json", """{"max_seq_length":4,"do_lower_case":true}""", "[CLS] cat café [SEP]")]
    [InlineData(Words + " new", "added_tokens.json", """{"CAFES":12}""", "[CLS] cat new 中 文 [SEP]")]
    public void Tokens_are_those_of_the_export(string vocabulary, string file, string json, string expected)
    {
        _export.Write("onnx/vocab.txt", vocabulary.Replace(' ', '\n'));
        _export.Write(file, json);
        Assert.Equal(expected, Tokens("Cat cafés 中文"));
    }

    [Fact]
    public void A_tokenizer_json_is_enough()
    {
        _export.Write("tokenizer.json", """
            {"normalizer":{"type":"BertNormalizer","lowercase":false,"strip_accents":null},"pre_tokenizer":{"type":"BertPreTokenizer"},
            "post_processor":{"type":"RobertaProcessing","sep":["b",1],"cls":["a",0]},
            "model":{"type":"WordPiece","unk_token":"?","vocab":{"b":1,"a":0,"?":2,"Cat":3}}}
            """);
        Assert.Equal("a Cat ? b", Tokens("Cat cat"));
    }

    [Theory]
    [InlineData("""{"pooling_mode":"mean"}""", new[] { 3f, 2 })]
    [InlineData("""{"pooling_mode":["lasttoken","cls"],"pooling_mode_max_tokens":true}""", new[] { 6f, 0, 1, 2 })]
    [InlineData("""{"pooling_mode_mean_tokens":true,"pooling_mode_max_tokens":true}""", new[] { 6f, 5, 3, 2 })]
    [InlineData("""{"pooling_mode":"mean_sqrt_len_tokens"}""", new[] { 6f, 4 })]
    [InlineData("""{"pooling_mode_weightedmean_tokens":true}""", new[] { 3.8f, 1.5f })]
    public void Pooling_is_that_of_the_export(string json, float[] expected)
    {
        _export.Write("vocab.txt", "");
        _export.Write("1_Pooling/config.json", json);
        Assert.Equal(expected, new SentenceModules(Files, null, areInModel: false).Pooling.Apply([1, 2, 2, 5, 3, 1, 6, 0], width: 2));
    }

    [Theory]
    [InlineData("tokenizer.json", """{"model":{"type":"Unigram"}}""", "Unigram")]
    [InlineData("tokenizer_config.json", """{"tokenizer_class":"BertJapaneseTokenizer"}""", "BertJapaneseTokenizer")]
    [InlineData("tokenizer_config.json", """{"cls_token":"<s>"}""", "<s>")]
    [InlineData("sentence_bert_config.json", """{"max_seq_length":"many"}""", "max_seq_length")]
    [InlineData("1_Pooling/config.json", """{"pooling_mode":"median"}""", "median")]
    [InlineData("modules.json", """[{"type":"sentence_transformers.models.LSTM"}]""", "LSTM")]
    [InlineData("modules.json", """[{"type":"pylate.models.Dense"}]""", "pylate")]
    [InlineData("modules.json", Modules, "config.json is missing")]
    [InlineData("2_Dense/config.json", """{"in_features":2,"out_features":2}""", "model.safetensors")]
    [InlineData("config_sentence_transformers.json", """{"model_type":"CrossEncoder"}""", "CrossEncoder")]
    public void What_is_not_supported_is_named(string file, string json, string named)
    {
        _export.Write("vocab.txt", Words.Replace(' ', '\n'));
        _export.Write(file, json);
        var error = Assert.Throws<JsonEngineException>(() => (new TokenizerSettings(Files), new SentenceModules(Files, null, false)));
        Assert.Contains(named, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_prompt_a_length_and_a_Dense_module_give_the_vector_that_they_should()
    {
        float[] weights = [.. Enumerable.Range(0, 3 * 384).Select(index => MathF.Sin(index))], bias = [0.5f, 0, -1];
        byte[] header = Encoding.UTF8.GetBytes("""
            {"linear.bias":{"dtype":"F32","shape":[3],"data_offsets":[0,12]},
            "linear.weight":{"dtype":"F32","shape":[3,384],"data_offsets":[12,4620]}}
            """);
        _export.Write(
            "2_Dense/model.safetensors", [.. BitConverter.GetBytes((long)header.Length), .. header, .. Bytes(bias), .. Bytes(weights)]);
        _export.Write("2_Dense/config.json", """{"in_features":384,"out_features":3,"activation_function":"torch.nn.activation.Tanh"}""");
        _export.Write("pool/config.json", """{"pooling_mode":"mean"}""");
        _export.Write("modules.json", Modules);
        _export.Write("sentence_bert_config.json", """{"max_seq_length":6}""");
        _export.Write("config_sentence_transformers.json", """{"prompts":{"q":"query: "},"default_prompt_name":"q"}""");
        string vocabulary = _export.Write("vocab.txt", File.ReadAllBytes(Path.Combine(MiniLM.Directory, "vocab.txt")));
        using var bare = new OnnxEmbeddingGenerator(MiniLM.Directory, new() { Normalize = false });
        using var configured = new OnnxEmbeddingGenerator(MiniLM.Directory, new() { VocabularyPath = vocabulary });

        float[] pooled = (await bare.GenerateVectorAsync("query: red cats")).ToArray();
        float[] expected = [.. weights.Chunk(384).Zip(bias, (row, added) => MathF.Tanh(added + row.Zip(pooled, (a, b) => a * b).Sum()))];
        var actual = await configured.GenerateVectorAsync("red cats and all that is cut off");

        Assert.Equal(3, configured.GetService<EmbeddingGeneratorMetadata>()!.DefaultModelDimensions);
        Assert.Equal(TensorPrimitives.Norm(expected), TensorPrimitives.Dot(expected, actual.Span), 1e-5);

        static byte[] Bytes(float[] values) => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
    }

    private string Tokens(string text)
    {
        var settings = new TokenizerSettings(Files);
        return string.Join(' ', new BertEncoder(settings).Encode(text, settings.MaxTokens).Select(id => settings.Tokens[id]));
    }
}
