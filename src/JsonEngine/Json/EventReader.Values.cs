using System.Buffers.Text;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using JsonEngine.Json;

namespace JsonEngine.CompilerServices;

public ref partial struct EventReader
{
    /// <summary>Reads true or false.</summary>
    public readonly bool ReadBoolean() => _tokens.TokenType switch
    {
        JsonTokenType.True => true,
        JsonTokenType.False => false,
        _ => throw Unexpected("true or false"),
    };

    /// <summary>Reads an integer, which may be spelled <c>3016.0</c> or <c>1e3</c>.</summary>
    public long ReadInteger()
    {
        Expect(JsonTokenType.Number, "an integer");
        return _tokens.TryGetInt64(out long value)
            || long.TryParse(_tokens.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
                ? value
                : throw Unexpected("an integer that fits in 64 bits");
    }

    /// <summary>Reads a number.</summary>
    public double ReadNumber()
    {
        Expect(JsonTokenType.Number, "a number");
        return _tokens.TryGetDouble(out double value) && double.IsFinite(value)
            ? value
            : throw Unexpected("a number that fits in a double");
    }

    /// <summary>Reads a string.</summary>
    public readonly string ReadString()
    {
        Expect(JsonTokenType.String, "a string");
        return JsonText.GetString(_tokens);
    }

    /// <summary>Reads a string that must be one of the <paramref name="choices"/>, and returns which.</summary>
    public readonly int ReadChoice(params ReadOnlySpan<string> choices)
    {
        int index = choices.IndexOf(ReadString());
        return index >= 0 ? index : throw Unexpected($"one of \"{string.Join("\", \"", choices)}\"");
    }

    /// <summary>Reads seconds since 1970.</summary>
    public DateTimeOffset ReadUnixTime()
    {
        long seconds = ReadInteger();
        return seconds >= DateTimeOffset.MinValue.ToUnixTimeSeconds() && seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds()
            ? DateTimeOffset.FromUnixTimeSeconds(seconds)
            : throw Unexpected("seconds since 1970, up to the year 9999");
    }

    /// <summary>Reads an RFC 3339 time. One with no zone is in UTC.</summary>
    public DateTimeOffset ReadDateTime()
    {
        Expect(JsonTokenType.String, "a date and time");
        if (_tokens.ValueSpan is [.., (byte)'Z'] && _tokens.TryGetDateTimeOffset(out var time))
        {
            return time;
        }

        return ParseDateTime(ReadString()) ?? throw Unexpected("a date and time such as \"2026-01-31T09:30:00Z\"");
    }

    /// <summary>Reads an RFC 3339 date.</summary>
    public readonly DateOnly ReadDate() =>
        DateOnly.TryParseExact(ReadString(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw Unexpected("a date such as \"2026-01-31\"");

    /// <summary>Reads a hyphenated UUID.</summary>
    public readonly Guid ReadGuid()
    {
        Expect(JsonTokenType.String, "a UUID");
        var text = Unescaped();
        return Utf8Parser.TryParse(text, out Guid value, out int length) && length == text.Length ? value : throw Unexpected("a UUID");
    }

    /// <summary>Reads a URI.</summary>
    public readonly Uri ReadUri() => Uri.TryCreate(ReadString(), UriKind.RelativeOrAbsolute, out var uri) ? uri : throw Unexpected("a URI");

    /// <summary>Reads any value.</summary>
    public JsonElement ReadJson() => JsonElement.ParseValue(ref _tokens);

    /// <summary>Reads a payload. As a string, a value of another kind is its JSON text.</summary>
    public T ReadPayload<T>()
    {
        if (typeof(T) == typeof(string))
        {
            return (T)(object)(IsNull ? null! : _tokens.TokenType == JsonTokenType.String ? ReadString() : ReadJson().GetRawText());
        }

        if (typeof(T) == typeof(JsonElement))
        {
            return (T)(object)ReadJson();
        }

        var start = this;
        try
        {
            return JsonSerializer.Deserialize(ref _tokens, PayloadTypes.Get<T>(_payloads))!;
        }
        catch (JsonException error)
        {
            throw start.Fault($"The payload cannot be read as {typeof(T)}: {error.Message}", error);
        }
    }

    // RFC 3339 allows what DateTimeOffset does not: a leap second, any number of decimals, and an offset of up to a day.
    private static DateTimeOffset? ParseDateTime(string text)
    {
        var parts = DateTimePattern().Match(text).Groups;
        bool isLeapSecond = parts["second"].ValueSpan is "60";
        string decimals = isLeapSecond ? "9999999" : parts["decimals"].Value.PadRight(7, '0')[..7];
        string clockText = $"{parts["date"]}T{parts["minute"]}:{(isLeapSecond ? "59" : parts["second"].Value)}.{decimals}";
        if (!DateTime.TryParseExact(clockText, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var clock))
        {
            return null;
        }

        var offset = parts["offset"].Success
            ? TimeSpan.Parse(parts["offset"].ValueSpan.TrimStart('+'), CultureInfo.InvariantCulture)
            : default;
        long utc = clock.Ticks - offset.Ticks;
        if (utc < 0 || utc > DateTime.MaxValue.Ticks)
        {
            return null;
        }

        return offset.Duration() <= TimeSpan.FromHours(14) ? new DateTimeOffset(clock, offset) : new DateTimeOffset(utc, TimeSpan.Zero);
    }

    [GeneratedRegex(
        @"^(?<date>.{10})[Tt ](?<minute>.{5}):(?<second>..)(\.(?<decimals>[0-9]+))?([Zz]|(?<offset>[+-]([01][0-9]|2[0-3]):[0-5][0-9]))?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex DateTimePattern();
}
