using Microsoft.Extensions.Configuration;

namespace JsonEngine.Configuration;

/// <summary>The key of each option.</summary>
internal static class OptionsBinder
{
    public const string RootKey = "json_engine";

    public static void BindFile(Setting file, JsonEngineOptions options) => file.Bind((RootKey, root => Bind(root, options)));

    /// <summary>The rest of an application's configuration belongs to others, so only our section is checked for unknown keys.</summary>
    public static void Bind(IConfiguration configuration, JsonEngineOptions options)
    {
        IConfigurationSection[] sections = [.. configuration.GetChildren().Where(section => Setting.IsSameKey(section.Key, RootKey))];
        foreach (IConfigurationSection section in sections is [] && configuration is IConfigurationSection own ? [own] : sections)
        {
            Bind(Setting.From(section), options);
        }
    }

    private static void Bind(Setting section, JsonEngineOptions options) => section.Bind(
        ("strict_validation", s => options.StrictValidation = s.AsBoolean()),
        ("validation", s => s.Bind(("enabled", enabled => options.Validation.Enabled = enabled.AsBoolean()))),
        ("output", s => Bind(s, options.Output)),
        ("aggregation", s => Bind(s, options.Aggregation)),
        ("training", s => Bind(s, options.Training)));

    private static void Bind(Setting section, OutputOptions output) => section.Bind(
        ("base_path", s => output.BasePath = s.AsText()),
        ("channels", s => Bind(s, output.Channels)),
        ("max_buffer_bytes", s => output.MaxBufferBytes = s.AsInt64()),
        ("when_full", s => output.WhenFull = s.AsChoice(("wait", BufferFullMode.Wait), ("drop", BufferFullMode.Drop))),
        ("rolling", s => Bind(s, output.Rolling)),
        ("retention", s => Bind(s, output.Retention)));

    private static void Bind(Setting section, OutputChannels channels) => section.Bind(
        ("events", s => Bind(s, channels.Events)),
        ("comparisons", s => Bind(s, channels.Comparisons)),
        ("training_samples", s => Bind(s, channels.TrainingSamples)),
        ("aggregated_stats", s => Bind(s, channels.AggregatedStats)),
        ("other", s => s.Bind(KeysOf(channels.Other))));

    private static void Bind(Setting section, ChannelOptions channel) => section.Bind(
    [
        ("enabled", s => channel.Enabled = s.AsBoolean()),
        ("filename", s => channel.Filename = s.AsText()),
        .. KeysOf(channel),
    ]);

    private static void Bind(Setting section, StatsChannelOptions channel) => section.Bind(
        ("enabled", s => channel.Enabled = s.AsBoolean()),
        ("filename", s => channel.Filename = s.AsText()));

    private static (string, Action<Setting>)[] KeysOf(BufferOptions buffer) =>
    [
        ("buffer_size", s => buffer.BufferSize = s.AsInt32()),
        ("auto_flush_seconds", s => buffer.AutoFlushSeconds = s.AsNumber()),
    ];

    private static void Bind(Setting section, RollingOptions rolling) => section.Bind(
        ("max_bytes", s => rolling.MaxBytes = s.AsOptionalInt64()),
        ("daily", s => rolling.Daily = s.AsBoolean()),
        ("compression", s => rolling.Compression =
            s.AsChoice(("none", FileCompression.None), ("gzip", FileCompression.Gzip), ("zstd", FileCompression.Zstd))));

    private static void Bind(Setting section, RetentionOptions retention) => section.Bind(
        ("max_age_days", s => retention.MaxAgeDays = s.AsOptionalNumber()),
        ("max_bytes", s => retention.MaxBytes = s.AsOptionalInt64()));

    private static void Bind(Setting section, AggregationOptions aggregation) => section.Bind(
        ("enabled", s => aggregation.Enabled = s.AsBoolean()),
        ("window_minutes", s => aggregation.WindowMinutes = s.AsNumber()),
        ("compute_percentiles", s => aggregation.ComputePercentiles = s.AsList(item => item.AsNumber())),
        ("sources", s => aggregation.Sources = s.AsList(item => item.AsText())),
        ("history_days", s => aggregation.HistoryDays = s.AsOptionalNumber()));

    private static void Bind(Setting section, TrainingOptions training) => section.Bind(
        ("auto_generate_samples", s => training.AutoGenerateSamples = s.AsBoolean()),
        ("gold_threshold", s => training.GoldThreshold = s.AsNumber()),
        ("silver_threshold", s => training.SilverThreshold = s.AsNumber()),
        ("bronze_threshold", s => training.BronzeThreshold = s.AsNumber()));
}
