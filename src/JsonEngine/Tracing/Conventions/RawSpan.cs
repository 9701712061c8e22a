using System.Globalization;

namespace JsonEngine.Tracing;

/// <summary>A span as OpenTelemetry describes it, from a request, a file or an activity.</summary>
internal sealed class RawSpan
{
    public string TraceId { get; set; } = "";

    public string SpanId { get; set; } = "";

    public string? ParentSpanId { get; set; }

    public string Name { get; set; } = "";

    public DateTimeOffset StartedAt { get; set; }

    public double DurationMs { get; set; }

    public bool HasFailed { get; set; }

    public string? StatusMessage { get; set; }

    public string? Service { get; set; }

    public AttributeSet Attributes { get; } = [];

    public List<RawEvent> Events { get; } = [];
}

internal sealed record RawEvent(string Name, DateTimeOffset Time, AttributeSet Attributes);

/// <summary>Each value is null, a string, bool, long or double, a list of values, or another such set.</summary>
internal sealed class AttributeSet : Dictionary<string, object?>
{
    /// <summary>The value of the first of these keys that has one.</summary>
    public object? Value(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            if (TryGetValue(key, out object? value) && value is not (null or ""))
            {
                return value;
            }
        }

        return null;
    }

    /// <summary>Ids are often numbers.</summary>
    public string? Text(params ReadOnlySpan<string> keys) => Value(keys) switch
    {
        string text => text,
        long number => number.ToString(CultureInfo.InvariantCulture),
        _ => null,
    };

    /// <summary>A measurement, also if it was sent as text. Negative ones stand for unknown.</summary>
    public double? Number(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            double number = this.GetValueOrDefault(key) switch
            {
                long whole => whole,
                double real => real,
                string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) => parsed,
                _ => -1,
            };
            if (number is >= 0 and < 1e15)
            {
                return number;
            }
        }

        return null;
    }

    public long? Whole(params ReadOnlySpan<string> keys) => (long?)Number(keys);
}
