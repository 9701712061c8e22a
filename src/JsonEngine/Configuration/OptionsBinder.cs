using JsonEngine.Pricing;
using JsonEngine.Privacy;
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
        ("training", s => Bind(s, options.Training)),
        ("enabled", s => options.Enabled = s.AsBoolean()),
        ("redaction", s => Bind(s, options.Redaction)),
        ("price_list", s => options.PriceList = s.AsOptional(PriceList.FromFile)));

    private static void Bind(Setting section, RedactionOptions redaction) => section.Bind(
        ("keys", s => Array.ForEach(s.AsList(item => item.AsText()), redaction.Keys.Add)),
        ("rules", s => Array.ForEach(s.AsList(ReadyRule), redaction.Rules.Add)),
        ("patterns", s => Array.ForEach(s.AsList(item => item.As(RedactionRule.OfPattern)), redaction.Rules.Add)));

    private static RedactionRule ReadyRule(Setting name) => name.AsChoice(
        ("api_keys", RedactionRule.ApiKeys),
        ("bearer_tokens", RedactionRule.BearerTokens),
        ("email_addresses", RedactionRule.EmailAddresses));

    private static void Bind(Setting section, OutputOptions output) => section.Bind(
        ("base_path", s => output.BasePath = s.AsText()),
        ("channels", s => Bind(s, output.Channels)),
        ("max_buffer_bytes", s => output.MaxBufferBytes = s.AsInt64()),
        ("when_full", s => output.WhenFull = s.AsChoice(("wait", BufferFullMode.Wait), ("drop", BufferFullMode.Drop))),
        ("start_degraded", s => output.StartDegraded = s.AsBoolean()),
        ("file_mode", s => output.FileMode = s.AsOptionalFileMode()),
        ("index", s => output.Index = s.AsBoolean()),
        ("rolling", s => Bind(s, output.Rolling)),
        ("retention", s => Bind(s, output.Retention)));

    private static void Bind(Setting section, OutputChannels channels) => section.Bind(
        ("events", s => Bind(s, channels.Events)),
        ("comparisons", s => Bind(s, channels.Comparisons)),
        ("training_samples", s => Bind(s, channels.TrainingSamples)),
        ("spans", s => Bind(s, channels.Spans)),
        ("scores", s => Bind(s, channels.Scores)),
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
