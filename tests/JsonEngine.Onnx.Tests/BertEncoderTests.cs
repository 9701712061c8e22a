namespace JsonEngine.Onnx.Tests;

public class BertEncoderTests
{
    private static readonly string VocabularyPath = Path.Combine(MiniLM.Directory, "vocab.txt");
    private static readonly string[] Vocabulary = File.ReadAllLines(VocabularyPath);
    private static readonly BertEncoder Encoder = new(new TokenizerSettings(EmbeddingModelFiles.Find(MiniLM.Directory, null)));

    [Theory]
    [InlineData("Hello\nworld\tagain", "hello world again")]
    [InlineData("2+2=4, x_y <$5>", "2 + 2 = 4 , x _ y < $ 5 >")]
    [InlineData("Café NAÏVE cafe\u0301", "cafe naive cafe")]
    [InlineData("İstanbul ÇAĞRI", "istanbul ca ##gr ##i")]
    [InlineData("한국 が a≠b", "\u1112 ##\u1161 ##\u11AB ##\u1100 ##\u116E ##\u11A8 か a = b")]
    [InlineData("embeddings", "em ##bed ##ding ##s")]
    [InlineData("中文 😀 ok", "中 文 [UNK] ok")]
    [InlineData("soft\u00ADware\0\uFFFE", "software")]
    [InlineData("[SEP]", "[ sep ]")]
    public void Text_is_split_as_bert_was_trained(string text, string tokens) => Assert.Equal($"[CLS] {tokens} [SEP]", Encode(text, 256));

    [Fact]
    public void A_lone_surrogate_is_dropped() => Assert.Equal("[CLS] cat [SEP]", Encode("c\ud800at", 256));

    [Fact]
    public void A_long_text_is_cut_and_keeps_its_markers() => Assert.Equal("[CLS] one two em [SEP]", Encode("one two embeddings four", 5));

    private static string Encode(string text, int maxTokens) =>
        string.Join(' ', Encoder.Encode(text, maxTokens).Select(id => Vocabulary[id]));
}
