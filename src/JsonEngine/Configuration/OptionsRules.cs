using System.Buffers;
using System.Globalization;

namespace JsonEngine.Configuration;

/// <summary>What makes a value senseless, wherever it was set. Each error names the key.</summary>
internal static class OptionsRules
{
    private const int SecondsInADay = 86_400;
    private const int MinutesInAYear = 366 * 24 * 60;

    /// <summary>What Windows refuses in a file name, so that one configuration works everywhere.</summary>
    private static readonly SearchValues<char> NotInFileNames = SearchValues.Create("/\\:*?\"<>|\0");

    public static bool IsFileName(string? name) =>
        !string.IsNullOrWhiteSpace(name) && !name.AsSpan().ContainsAny(NotInFileNames) && name[0] != '.' && name[^1] != '.';

    public static void Check(JsonEngineOptions options)
    {
        Check(options.Output);
        Check(options.Output.Channels);
        Check(options.Aggregation);
        Check(options.Training);
        Require(!options.Redaction.Keys.Any(string.IsNullOrWhiteSpace), "redaction.keys", "names", "");
        Require(options.Redaction.Rules.All(rule => rule is not null), "redaction.rules", "rules", "null");
    }

    private static void Check(OutputOptions output)
    {
        Require(IsPath(output.BasePath), "output.base_path", "a path", output.BasePath);
        Require(output.MaxBufferBytes > 0, "output.max_buffer_bytes", "positive", output.MaxBufferBytes);
        Require(Enum.IsDefined(output.WhenFull), "output.when_full", "wait or drop", output.WhenFull);
        if (output.FileMode is { } mode)
        {
            bool isUsable = mode.HasFlag(UnixFileMode.UserRead | UnixFileMode.UserWrite) && mode < UnixFileMode.StickyBit;
            Require(isUsable, "output.file_mode", "permissions that let the owner read and write", Convert.ToString((int)mode, toBase: 8));
        }

        (RollingOptions rolling, RetentionOptions retention) = (output.Rolling, output.Retention);
        Require(rolling.MaxBytes is null or > 0, "output.rolling.max_bytes", "positive", rolling.MaxBytes);
        Require(Enum.IsDefined(rolling.Compression), "output.rolling.compression", "none, gzip or zstd", rolling.Compression);
        Require(retention.MaxBytes is null or > 0, "output.retention.max_bytes", "positive", retention.MaxBytes);
        Require(retention.MaxAgeDays is null or > 0, "output.retention.max_age_days", "positive", retention.MaxAgeDays);
        if (!rolling.IsEnabled && (retention.IsEnabled || rolling.Compression != FileCompression.None))
        {
            string key = retention.IsEnabled ? "output.retention" : "output.rolling.compression";
            throw Error(key, "applies to rolled files, so it needs output.rolling.max_bytes or output.rolling.daily");
        }
    }

    private static void Check(OutputChannels channels)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { OutputChannels.RejectedFilename, "models" };
        CheckFilename("aggregated_stats", channels.AggregatedStats.Filename);
        (string, ChannelOptions)[] named =
        [
            ("spans", channels.Spans), ("scores", channels.Scores),
            ("events", channels.Events), ("comparisons", channels.Comparisons), ("training_samples", channels.TrainingSamples),
        ];
        foreach ((string name, ChannelOptions channel) in named)
        {
            CheckFilename(name, channel.Filename);
            Check(name, channel);
        }

        Check("other", channels.Other);

        void CheckFilename(string channel, string filename)
        {
            string key = $"output.channels.{channel}.filename";
            Require(IsFileName(filename), key, "a file name with no directory", filename);
            Require(Path.GetExtension(filename) is not (".gz" or ".zst"), key, "the name of a plain file", filename);
            Require(taken.Add(filename), key, "a name that no other channel has", filename);
        }
    }

    private static void Check(string channel, BufferOptions buffer)
    {
        Require(buffer.BufferSize > 0, $"output.channels.{channel}.buffer_size", "positive", buffer.BufferSize);
        double seconds = buffer.AutoFlushSeconds;
        Require(seconds is >= 0.001 and <= SecondsInADay, $"output.channels.{channel}.auto_flush_seconds", "from 0.001 to 86400", seconds);
    }

    private static void Check(AggregationOptions aggregation)
    {
        double seconds = aggregation.WindowMinutes * 60;
        bool isWindow = Math.Round(seconds) >= 1 && Math.Abs(seconds - Math.Round(seconds)) < 1e-6
            && aggregation.WindowMinutes <= MinutesInAYear;
        Require(isWindow, "aggregation.window_minutes", "a whole number of seconds, from a second to a year", aggregation.WindowMinutes);
        Require(aggregation.HistoryDays is null or > 0, "aggregation.history_days", "positive", aggregation.HistoryDays);
        foreach (double percentile in aggregation.ComputePercentiles)
        {
            Require(percentile is >= 0 and <= 100, "aggregation.compute_percentiles", "from 0 to 100", percentile);
        }

        foreach (string source in aggregation.Sources)
        {
            Require(IsPath(source), "aggregation.sources", "paths", source);
        }
    }

    private static void Check(TrainingOptions training)
    {
        (double gold, double silver, double bronze) = (training.GoldThreshold, training.SilverThreshold, training.BronzeThreshold);
        Require(gold is >= 0 and <= 1, "training.gold_threshold", "from 0 to 1", gold);
        Require(silver is >= 0 and <= 1, "training.silver_threshold", "from 0 to 1", silver);
        Require(bronze is >= 0 and <= 1, "training.bronze_threshold", "from 0 to 1", bronze);
        Require(silver <= gold, "training.silver_threshold", $"at most gold_threshold ({Text(gold)})", silver);
        Require(bronze <= silver, "training.bronze_threshold", $"at most silver_threshold ({Text(silver)})", bronze);
    }

    private static bool IsPath(string? path) => !string.IsNullOrWhiteSpace(path) && !path.Contains('\0');

    private static void Require(bool holds, string key, string expected, object? value)
    {
        if (!holds)
        {
            throw Error(key, $"must be {expected}, not '{Text(value)}'");
        }
    }

    private static string? Text(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture);

    private static JsonEngineException Error(string key, string problem) => new($"{OptionsBinder.RootKey}.{key} {problem}.");
}
