using System.IO.Compression;
using JsonEngine.Tests.Storage;
using Microsoft.Extensions.Time.Testing;

namespace JsonEngine.Tests.Models;

public sealed class ModelStoreTests : IDisposable
{
    private readonly TempDirectory _temp = new();

    private string Models => _temp.PathOf("models");

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void A_model_comes_back_with_its_hash_and_metadata()
    {
        var time = new FakeTimeProvider();
        new ModelStore(Models) { TimeProvider = time }
            .Save("abc", "abc"u8.ToArray(), new Dictionary<string, string> { ["format"] = "onnx" });

        var store = new ModelStore(Models);
        ModelInfo model = Assert.Single(store.List());
        Assert.Equal(("abc", 3, time.GetUtcNow(), "onnx"), (model.Name, model.Size, model.SavedAt, model.Metadata["format"]));
        Assert.Equal("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", model.Sha256);
        Assert.Equal("abc"u8.ToArray(), store.Load("abc"));
    }

    [Fact]
    public void Replacing_and_deleting_leave_no_old_bytes()
    {
        var store = new ModelStore(Models);
        store.Save("m", [1]);
        store.Save("m", new MemoryStream([2]));
        Assert.Equal([2], store.Load("m"));
        Assert.Equal(2, Directory.GetFiles(Models).Length);

        Assert.True(store.Delete("m"));
        Assert.False(store.Delete("m"));
        Assert.Null(store.Find("m"));
        Assert.Empty(Directory.GetFiles(Models));
        Assert.Contains("no model named 'm'", Assert.Throws<JsonEngineException>(() => store.Load("m")).Message);
    }

    [Fact]
    public void Exactly_the_limit_is_allowed_and_a_failed_save_leaves_the_old_model()
    {
        var store = new ModelStore(Models) { MaxModelBytes = 100_000 };
        store.Save("m", Unseekable(100_000));

        Assert.Contains("100,000 bytes", Assert.Throws<JsonEngineException>(() => store.Save("m", new byte[100_001])).Message);
        Assert.Throws<JsonEngineException>(() => store.Save("m", Unseekable(100_001)));
        Assert.Throws<InvalidDataException>(
            () => store.Save("m", new GZipStream(new MemoryStream(new byte[50]), CompressionMode.Decompress)));

        Assert.Equal(100_000, store.Load("m").Length);
        Assert.Equal(2, Directory.GetFiles(Models).Length);
    }

    [Fact]
    public async Task The_environment_sets_the_limit()
    {
        using var child = new ChildProcess(["model-limit", Models], ("JSON_ENGINE_MAX_MODEL_BYTES", "1234"));
        Assert.Equal("1234", await child.ReadLineAsync());
        Assert.Equal(200_000_000, ModelStore.ParseLimit(null));
        Assert.Contains("JSON_ENGINE_MAX_MODEL_BYTES", Assert.Throws<JsonEngineException>(() => ModelStore.ParseLimit("200MB")).Message);
    }

    [Fact]
    public void Changed_bytes_are_refused()
    {
        var store = new ModelStore(Models);
        store.Save("m", [1, 2, 3]);
        File.WriteAllBytes(Directory.GetFiles(Models, "*.bin").Single(), [1, 2, 4]);

        Assert.Contains("SHA-256", Assert.Throws<JsonEngineException>(() => store.Load("m")).Message);
    }

    [Fact]
    public void Any_name_stays_inside_the_directory_and_apart_from_the_others()
    {
        string[] names =
        [
            "../up", "..", _temp.PathOf("rooted"), @"..\up", "org/model", "org_model", "Model", "model", "CON", "模型", "a\0b", new('n', 999),
        ];
        var store = new ModelStore(Models);
        for (int i = 0; i < names.Length; i++)
        {
            store.Save(names[i], [(byte)i]);
        }

        Assert.Equal([Models], Directory.GetFileSystemEntries(_temp.Path));
        Assert.Equal(names.Order(StringComparer.Ordinal), store.List().Select(model => model.Name));
        Assert.Equal(Enumerable.Range(0, names.Length), names.Select(name => (int)store.Load(name)[0]));
    }

    [Fact]
    public void A_load_during_saves_gets_one_whole_model()
    {
        var store = new ModelStore(Models);
        store.Save("m", new byte[10_000]);
        Parallel.For(0, 30, new ParallelOptions { MaxDegreeOfParallelism = 3 }, n =>
        {
            store.Save("m", Enumerable.Repeat((byte)n, 10_000).ToArray());
            Assert.Single(store.Load("m").Distinct());
        });
    }

    private static GZipStream Unseekable(int length)
    {
        var packed = new MemoryStream();
        using (var packing = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packing.Write(new byte[length]);
        }

        packed.Position = 0;
        return new GZipStream(packed, CompressionMode.Decompress);
    }
}
