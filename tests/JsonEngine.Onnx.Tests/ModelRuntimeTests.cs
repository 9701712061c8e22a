using System.Runtime.InteropServices;
using System.Text.Json;

// The backend and the environment belong to the process.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace JsonEngine.Onnx.Tests;

public sealed class ModelRuntimeTests : IDisposable
{
    private readonly TempDirectory _directory = new();

    public ModelRuntimeTests() => ModelRuntime.Backend = new OnnxBackend();

    private static string Mnist => PublicData.PathOf("mnist/mnist.onnx");

    public void Dispose()
    {
        ModelRuntime.Backend = null;
        Environment.SetEnvironmentVariable("JSON_ENGINE_MODEL_PATH", null);
        Environment.SetEnvironmentVariable("JSON_ENGINE_MAX_MODEL_BYTES", null);
        _directory.Dispose();
    }

    [Fact]
    public void A_stored_model_predicts_the_three_digits()
    {
        var store = new ModelStore(_directory.Path);
        store.Save("digits", File.ReadAllBytes(Mnist));

        using var model = ModelRuntime.Load(store, "digits")!;

        Assert.Equal("Input3", Assert.Single(model.Inputs).Name);
        Assert.Equal([1, 1, 28, 28], model.Inputs[0].Shape);
        AssertPredictsDigits(model);
    }

    [Fact]
    public void The_environment_names_a_model_and_limits_its_size()
    {
        Assert.Null(ModelRuntime.LoadFromEnvironment());

        Environment.SetEnvironmentVariable("JSON_ENGINE_MODEL_PATH", Mnist);
        Environment.SetEnvironmentVariable("JSON_ENGINE_MAX_MODEL_BYTES", $"{new FileInfo(Mnist).Length}");
        using var model = ModelRuntime.LoadFromEnvironment()!;
        AssertPredictsDigits(model);

        Environment.SetEnvironmentVariable("JSON_ENGINE_MAX_MODEL_BYTES", $"{new FileInfo(Mnist).Length - 1}");
        Assert.Contains("JSON_ENGINE_MAX_MODEL_BYTES", Assert.Throws<JsonEngineException>(ModelRuntime.LoadFromEnvironment).Message);

        Environment.SetEnvironmentVariable("JSON_ENGINE_MODEL_PATH", _directory.PathOf("none.onnx"));
        Assert.Contains("JSON_ENGINE_MODEL_PATH", Assert.Throws<JsonEngineException>(ModelRuntime.LoadFromEnvironment).Message);
    }

    [Fact]
    public void With_no_backend_loading_gives_null()
    {
        ModelRuntime.Backend = null;
        Environment.SetEnvironmentVariable("JSON_ENGINE_MODEL_PATH", Mnist);
        var store = new ModelStore(_directory.Path);
        store.Save("digits", File.ReadAllBytes(Mnist));

        Assert.Null(ModelRuntime.Load(store, "digits"));
        Assert.Null(ModelRuntime.LoadFile(Mnist));
        Assert.Null(ModelRuntime.LoadFromEnvironment());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(9000)]
    public void A_model_that_is_cut_short_gets_a_clear_error(int length)
    {
        string path = _directory.Write("cut.onnx", File.ReadAllBytes(Mnist)[..length]);

        Assert.Contains($"'{path}' is damaged", Assert.Throws<JsonEngineException>(() => ModelRuntime.LoadFile(path)).Message);
    }

    [Fact]
    public void Unsuitable_inputs_are_named()
    {
        using var model = ModelRuntime.LoadFile(Mnist)!;
        string Refusal(string name, ModelTensor tensor) =>
            Assert.Throws<JsonEngineException>(() => model.Run(new Dictionary<string, ModelTensor> { [name] = tensor })).Message;

        Assert.Contains("[1, 1, 28, 28]: 5 values", Assert.Throws<JsonEngineException>(() => model.Predict(new float[5])).Message);
        Assert.Contains("needs the input Input3", Refusal("image", ModelTensor.Create(new float[784], 1, 1, 28, 28)));
        Assert.Contains("Input3", Refusal("Input3", ModelTensor.Create(new float[784], 784)));
        Assert.Contains("int64", Refusal("Input3", ModelTensor.Create(new long[784], 1, 1, 28, 28)));
        Assert.Throws<ArgumentException>(() => ModelTensor.Create(new float[5], 2, 3));
    }

    [Fact]
    public void Native_code_sees_that_usage_reports_are_off()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Only Unix keeps a native environment apart from the managed one.");
        using var model = ModelRuntime.LoadFile(Mnist);

        Assert.Equal("1", Marshal.PtrToStringUTF8(GetEnv("ORT_DISABLE_TELEMETRY\0"u8.ToArray())));
    }

    [DllImport("libc", EntryPoint = "getenv")]
    private static extern nint GetEnv(byte[] name);

    private static void AssertPredictsDigits(InferenceModel model)
    {
        var digits = File.ReadLines(PublicData.PathOf("mnist/digits.jsonl")).Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(3, digits.Count);
        Assert.All(digits, digit =>
        {
            float[] scores = model.Predict([.. digit.GetProperty("pixels").EnumerateArray().Select(pixel => pixel.GetSingle())]);
            Assert.Equal(digit.GetProperty("label").GetInt32(), Array.IndexOf(scores, scores.Max()));
        });
    }
}
