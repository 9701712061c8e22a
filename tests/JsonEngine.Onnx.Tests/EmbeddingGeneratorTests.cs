using System.Numerics.Tensors;
using System.Text.Json;
using Microsoft.Extensions.AI;

namespace JsonEngine.Onnx.Tests;

public class EmbeddingGeneratorTests
{
    private static readonly OnnxEmbeddingGenerator Generator = new(MiniLM.Directory);

    [Fact]
    public async Task Paraphrases_find_their_question_among_the_vicuna_queries()
    {
        string[] queries =
        [
            .. File.ReadLines(PublicData.PathOf("vicuna/comparisons.jsonl"))
                .Select(line => JsonElement.Parse(line).GetProperty("query").GetString()!)
                .Distinct(),
        ];
        using var index = new IndexFlatCosine(Generator.GetService<EmbeddingGeneratorMetadata>()!.DefaultModelDimensions!.Value);
        foreach (var embedding in await Generator.GenerateAsync(queries))
        {
            index.Add(embedding.Vector.Span);
        }

        async Task<string> Nearest(string text) => queries[index.Search((await Generator.GenerateVectorAsync(text)).Span, k: 1)[0][0].Id];

        Assert.Contains("time management", await Nearest("Tips to stop wasting hours and plan my day better?"));
        Assert.Contains("stress", await Nearest("I feel anxious and under pressure. How do I cope?"));
    }

    [Fact]
    public async Task Padding_in_a_batch_changes_neither_a_vector_nor_the_order()
    {
        string[] texts =
            [string.Join(' ', Enumerable.Repeat("A long text about gardens.", 400)), "Short.", "", "One of middling length, about cats."];

        var together = await Generator.GenerateAsync(texts);

        foreach (var (text, embedding) in texts.Zip(together))
        {
            var alone = await Generator.GenerateVectorAsync(text);
            Assert.Equal(1, TensorPrimitives.Dot(embedding.Vector.Span, alone.Span), 1e-4);
        }

        Assert.Equal(256 + 4 + 2 + 11, together.Usage!.InputTokenCount);
    }

    [Fact]
    public async Task The_pooling_of_an_export_is_followed()
    {
        using var export = new TempDirectory();
        string vocabulary = export.Write("vocab.txt", File.ReadAllBytes(Path.Combine(MiniLM.Directory, "vocab.txt")));
        export.Write("1_Pooling/config.json", """{"pooling_mode_cls_token":true,"pooling_mode_mean_tokens":false}""");
        using var configured = new OnnxEmbeddingGenerator(MiniLM.Directory, new() { VocabularyPath = vocabulary });
        using var firstToken = new OnnxEmbeddingGenerator(MiniLM.Directory, new() { Pooling = EmbeddingPooling.FirstToken });

        float[] vector = (await configured.GenerateVectorAsync("A cat.")).ToArray();

        Assert.Equal((await firstToken.GenerateVectorAsync("A cat.")).ToArray(), vector);
        Assert.NotEqual((await Generator.GenerateVectorAsync("A cat.")).ToArray(), vector);
    }

    [Fact]
    public void What_is_missing_or_of_another_kind_is_named()
    {
        string mnist = PublicData.PathOf("mnist/mnist.onnx");
        var withVocabulary = new OnnxEmbeddingOptions { VocabularyPath = Path.Combine(MiniLM.Directory, "vocab.txt") };

        Assert.Contains("vocab.txt", Assert.Throws<FileNotFoundException>(() => new OnnxEmbeddingGenerator(mnist)).Message);
        Assert.Contains(
            "not a text embedding model",
            Assert.Throws<JsonEngineException>(() => new OnnxEmbeddingGenerator(mnist, withVocabulary)).Message);
    }
}
