using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Configuration;

namespace JsonEngine.Tests.Configuration;

public sealed class OptionsTests : IDisposable
{
    private const string Defaults = """
        {"json_engine": {
          "strict_validation": false,
          "validation": {"enabled": true},
          "output": {"base_path": "data", "channels": {
            "events":           {"enabled": true, "filename": "events.jsonl",           "buffer_size": 1000, "auto_flush_seconds": 1},
            "comparisons":      {"enabled": true, "filename": "comparisons.jsonl",      "buffer_size": 1000, "auto_flush_seconds": 1},
            "training_samples": {"enabled": true, "filename": "training_samples.jsonl", "buffer_size": 1000, "auto_flush_seconds": 1},
            "aggregated_stats": {"enabled": true, "filename": "aggregated_stats.jsonl"}}},
          "aggregation": {"enabled": true, "window_minutes": 5, "compute_percentiles": [50, 95, 99]},
          "training": {"auto_generate_samples": true, "gold_threshold": 0.9, "silver_threshold": 0.75, "bronze_threshold": 0.6}}}
        """;

    private readonly TempDirectory _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void The_documented_file_holds_the_defaults() =>
        Assert.Equal(Describe(new JsonEngineOptions()), Describe(JsonEngineOptions.FromFile(_temp.Write("c.json", Defaults))));

    [Fact]
    public void Every_key_sets_its_own_property()
    {
        JsonEngineOptions bound = Load("""
            {"strict_validation": true, "validation": {"enabled": false},
             "output": {"base_path": "out", "max_buffer_bytes": 1e6, "when_full": "drop",
               "rolling": {"max_bytes": 11, "daily": true, "compression": "zstd"}, "retention": {"max_age_days": 1.5, "max_bytes": 12},
               "channels": {
                 "events": {"enabled": false, "filename": "e", "buffer_size": 1, "auto_flush_seconds": 0.5},
                 "comparisons": {"enabled": false, "filename": "c", "buffer_size": 2, "auto_flush_seconds": 3},
                 "training_samples": {"enabled": false, "filename": "t", "buffer_size": 4, "auto_flush_seconds": 5},
                 "aggregated_stats": {"enabled": false, "filename": "a"}, "other": {"buffer_size": 6, "auto_flush_seconds": 7}}},
             "aggregation": {"enabled": false, "window_minutes": 0.5, "compute_percentiles": [99.9], "sources": ["x"], "history_days": 8},
             "training": {"auto_generate_samples": false, "gold_threshold": 0.3, "silver_threshold": 0.2, "bronze_threshold": 0.1}}
            """);

        var expected = new JsonEngineOptions
        {
            StrictValidation = true,
            Validation = { Enabled = false },
            Output =
            {
                BasePath = "out", MaxBufferBytes = 1_000_000, WhenFull = BufferFullMode.Drop,
                Rolling = { MaxBytes = 11, Daily = true, Compression = FileCompression.Zstd },
                Retention = { MaxAgeDays = 1.5, MaxBytes = 12 },
                Channels =
                {
                    Events = { Enabled = false, Filename = "e", BufferSize = 1, AutoFlushSeconds = 0.5 },
                    Comparisons = { Enabled = false, Filename = "c", BufferSize = 2, AutoFlushSeconds = 3 },
                    TrainingSamples = { Enabled = false, Filename = "t", BufferSize = 4, AutoFlushSeconds = 5 },
                    AggregatedStats = { Enabled = false, Filename = "a" },
                    Other = { BufferSize = 6, AutoFlushSeconds = 7 },
                },
            },
            Aggregation = { Enabled = false, WindowMinutes = 0.5, ComputePercentiles = [99.9], Sources = ["x"], HistoryDays = 8 },
            Training = { AutoGenerateSamples = false, GoldThreshold = 0.3, SilverThreshold = 0.2, BronzeThreshold = 0.1 },
        };
        Assert.Equal(Describe(expected), Describe(bound));
    }

    [Theory]
    [InlineData("""{"strict": true}""", "json_engine.strict is not a known key. The keys here are strict_validation,")]
    [InlineData("""{"output": {"channels": {"evnts": {}}}}""", "json_engine.output.channels.evnts is not a known key")]
    [InlineData(
        """{"output": {"channels": {"aggregated_stats": {"buffer_size": 1}}}}""", "aggregated_stats.buffer_size is not a known key")]
    [InlineData("""{"strict_validation": "yes"}""", "json_engine.strict_validation must be true or false, not 'yes'")]
    [InlineData("""{"validation": false}""", "json_engine.validation must be an object")]
    [InlineData("""{"output": {"base_path": ""}}""", "output.base_path must be a path")]
    [InlineData("""{"output": {"base_path": null}}""", "output.base_path must be text")]
    [InlineData("""{"output": {"when_full": "block"}}""", "output.when_full must be one of wait, drop")]
    [InlineData("""{"output": {"retention": {"max_bytes": 5}}}""", "output.retention applies to rolled files")]
    [InlineData("""{"output": {"channels": {"events": {"buffer_size": 0}}}}""", "events.buffer_size must be positive")]
    [InlineData("""{"output": {"channels": {"events": {"buffer_size": 1.5}}}}""", "events.buffer_size must be a whole number")]
    [InlineData("""{"output": {"channels": {"events": {"auto_flush_seconds": -1}}}}""", "events.auto_flush_seconds must be from")]
    [InlineData("""{"output": {"channels": {"events": {"filename": "../x"}}}}""", "events.filename must be a file name")]
    [InlineData(
        """{"output": {"channels": {"comparisons": {"filename": "Events.jsonl"}}}}""", "comparisons.filename must be a name that no other")]
    [InlineData("""{"aggregation": {"window_minutes": 0}}""", "aggregation.window_minutes must be")]
    [InlineData("""{"aggregation": {"window_minutes": 0.123}}""", "aggregation.window_minutes must be")]
    [InlineData("""{"aggregation": {"compute_percentiles": 50}}""", "compute_percentiles must be a list")]
    [InlineData("""{"aggregation": {"compute_percentiles": [50, 101]}}""", "compute_percentiles must be from 0 to 100, not '101'")]
    [InlineData("""{"training": {"gold_threshold": 90}}""", "training.gold_threshold must be from 0 to 1")]
    [InlineData("""{"training": {"gold_threshold": 0.7}}""", "training.silver_threshold must be at most gold_threshold (0.7)")]
    [InlineData("{\n  oops }", "line 2, column 3 is not valid JSON")]
    public void An_error_names_the_file_and_the_key(string section, string expected)
    {
        string message = Assert.Throws<JsonEngineException>(() => Load(section)).Message;
        Assert.StartsWith(_temp.PathOf("c.json"), message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void A_file_without_the_root_key_is_refused() => Assert.Contains(
        "strict_validation is not a known key. The keys here are json_engine.",
        Assert.Throws<JsonEngineException>(() => JsonEngineOptions.FromFile(_temp.Write("c.json", """{"strict_validation":true}"""))).Message);

    [Fact]
    public void A_file_may_be_saved_as_Windows_saves_it()
    {
        const string Text = "// ours\r\n{\"json_engine\": {\"strict_validation\": true,},}";
        Assert.True(JsonEngineOptions.FromFile(_temp.Write("c.json", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Text)])).StrictValidation);
    }

    [Fact]
    public void Configuration_is_bound_from_its_root_or_any_section_in_either_convention()
    {
        IConfiguration configuration = new ConfigurationBuilder().AddInMemoryCollection(new Dictionary<string, string?>
        {
            ["Logging:Level"] = "not ours",
            ["JSON_ENGINE_MODEL_PATH"] = "not a section",
            ["JSON_ENGINE:OUTPUT:BASE_PATH"] = "out",
            ["json_engine:Aggregation:ComputePercentiles:0"] = "90.5",
            ["Telemetry:StrictValidation"] = "True",
            ["Broken:output:bsae_path"] = "out",
        }).Build();

        var options = JsonEngineOptions.FromConfiguration(configuration);
        Assert.Equal("out", options.Output.BasePath);
        Assert.Equal([90.5], options.Aggregation.ComputePercentiles);
        Assert.Equal("out", JsonEngineOptions.FromConfiguration(configuration.GetSection("json_engine")).Output.BasePath);
        Assert.True(JsonEngineOptions.FromConfiguration(configuration.GetSection("Telemetry")).StrictValidation);
        Assert.StartsWith(
            "Broken.output.bsae_path is not a known key",
            Assert.Throws<JsonEngineException>(() => JsonEngineOptions.FromConfiguration(configuration.GetSection("Broken"))).Message);
    }

    private static string Describe(JsonEngineOptions o) =>
        JsonSerializer.Serialize(new { o.StrictValidation, o.Validation, o.Output, o.Aggregation, o.Training });

    private JsonEngineOptions Load(string section) =>
        JsonEngineOptions.FromFile(_temp.Write("c.json", $$"""{"json_engine": {{section}} }"""));
}
