using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json;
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
        var text = Unescaped();
        if (text.Length <= IsoTime.MinuteLength || !IsoTime.TryParse(text, out long utc, out long? offset))
        {
            throw Unexpected("a date and time such as \"2026-01-31T09:30:00Z\"");
        }

        // RFC 3339 allows an offset of up to a day, and DateTimeOffset does not.
        var time = new DateTimeOffset(utc, TimeSpan.Zero);
        return offset is { } ticks && Math.Abs(ticks) <= 14 * TimeSpan.TicksPerHour ? time.ToOffset(TimeSpan.FromTicks(ticks)) : time;
    }

    /// <summary>Reads an RFC 3339 date.</summary>
    public readonly DateOnly ReadDate() =>
        Encoding.UTF8.GetBytes(ReadString()) is { Length: IsoTime.DateLength } text && IsoTime.TryParse(text, out long ticks)
            ? DateOnly.FromDateTime(new DateTime(ticks))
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
}
