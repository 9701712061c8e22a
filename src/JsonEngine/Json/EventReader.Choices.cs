using System.Globalization;
using System.Text;
using System.Text.Json;

namespace JsonEngine.CompilerServices;

// Values that a schema allows in more than one form.
public ref partial struct EventReader
{
    /// <summary>What <see cref="FindTag"/> gives for an object whose tag is missing or null.</summary>
    public const int NoTag = -2;

    /// <summary>Which of the <paramref name="tags"/> the object has under the key: -1 for any other. The reader does not move.</summary>
    public readonly int FindTag(string key, params ReadOnlySpan<string> tags) => ValueOf(key) switch
    {
        { _json.IsEmpty: true } or { IsNull: true } => NoTag,
        { _tokens.TokenType: JsonTokenType.String } tag => tags.IndexOf(tag.ReadString()),
        _ => -1,
    };

    /// <summary>Which of the <paramref name="tags"/> the object must have under the key. The reader does not move.</summary>
    /// <remarks>Code that the first release generated calls this.</remarks>
    public readonly int FindCase(string key, params ReadOnlySpan<string> tags) => FindTag(key, tags) switch
    {
        NoTag => throw Missing(key),
        -1 => throw UnknownTag(key, tags),
        var index => index,
    };

    /// <summary>The error for an object whose tag is none of the <paramref name="tags"/>.</summary>
    public readonly JsonEngineException UnknownTag(string key, params ReadOnlySpan<string> tags) =>
        ValueOf(key).Unexpected($"one of \"{string.Join("\", \"", tags)}\"");

    /// <summary>Reads an object as the first of several cases that it fits exactly, or else as the first of all.</summary>
    public T ReadFirst<T>(params ReadOnlySpan<ValueReader<T>> cases)
    {
        foreach (var read in cases)
        {
            if (TryRead(read, out T value))
            {
                return value;
            }
        }

        // A trial within a trial is not repeated, which would take time exponential in the depth.
        return _isOnTrial ? throw Fault("The value matches none of the alternatives.") : cases[0](ref this);
    }

    /// <summary>Reads a member that only some alternatives describe. A value of another type is an unknown key.</summary>
    public T? ReadOrKeep<T>(ref OrderedDictionary<string, JsonElement>? unknown, ValueReader<T> read)
    {
        if (TryRead(read, out T value))
        {
            return value;
        }

        ReadEntry(ref unknown, static (ref reader) => reader.ReadJson());
        return default;
    }

    /// <summary>Reads a number that may stand in quotes.</summary>
    public T ReadQuoted<T>(ValueReader<T> read)
    {
        if (_tokens.TokenType != JsonTokenType.String)
        {
            return read(ref this);
        }

        try
        {
            return Parse(Unescaped(), payloads: null, options: default, read);
        }
        catch (JsonEngineException)
        {
            throw Unexpected("a number");
        }
    }

    /// <summary>Reads an integer that must be one of the <paramref name="values"/>.</summary>
    public long ReadListed(long[] values) => ReadInteger() is var value && values.Contains(value)
        ? value
        : throw Unexpected($"one of {string.Join(", ", values.Select(listed => listed.ToString(CultureInfo.InvariantCulture)))}");

    /// <summary>Reads a number with up to 28 digits.</summary>
    public decimal ReadDecimal()
    {
        Expect(JsonTokenType.Number, "a number");
        return _tokens.TryGetDecimal(out decimal value) ? value : throw Unexpected("a number that fits in a decimal");
    }

    private bool TryRead<T>(ValueReader<T> read, out T value)
    {
        EventReader trial = this;
        trial._isOnTrial = true;
        try
        {
            value = read(ref trial);
        }
        catch (JsonEngineException)
        {
            value = default!;
            return false;
        }

        _tokens = trial._tokens;
        return true;
    }

    /// <summary>A reader on the last value under a key of this object; the default when there is none.</summary>
    private readonly EventReader ValueOf(string key)
    {
        StartObject();
        EventReader ahead = this, value = default;
        while (ahead.NextMember())
        {
            if (Ascii.Equals(ahead._key, key) || (!Ascii.IsValid(key) && Encoding.UTF8.GetString(ahead._key) == key))
            {
                value = ahead;
            }

            ahead.Skip();
        }

        return value;
    }
}
