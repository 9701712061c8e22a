using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using JsonEngine.Json;

namespace JsonEngine.CompilerServices;

/// <summary>
/// What generated records read themselves from. Every <c>Read</c> method takes the value that the reader stands on and stops on
/// its last token. A value of the wrong kind throws a <see cref="JsonEngineException"/> that holds its JSON pointer.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref partial struct EventReader
{
    private readonly ReadOnlySpan<byte> _json;
    private readonly IJsonTypeInfoResolver? _payloads;
    private Utf8JsonReader _tokens;
    private ReadOnlySpan<byte> _key;

    // While one of several cases is tried, nothing is forgiven.
    private bool _isOnTrial;

    private EventReader(ReadOnlySpan<byte> json, IJsonTypeInfoResolver? payloads, JsonReaderOptions options)
    {
        _json = json;
        _payloads = payloads;
        _tokens = new Utf8JsonReader(json, options);
    }

    /// <summary>Reads one value.</summary>
    /// <typeparam name="T">What the value is read as.</typeparam>
    public delegate T ValueReader<out T>(ref EventReader reader);

    /// <summary>Whether the value is JSON null.</summary>
    public readonly bool IsNull => _tokens.TokenType == JsonTokenType.Null;

    /// <summary>Whether the value is a null that the schema does not allow, and that is taken for a missing key.</summary>
    public readonly bool IsNullForMissing => IsNull && !_isOnTrial;

    /// <summary>Reads a whole document as a record.</summary>
    public static T Parse<T>(ReadOnlySpan<byte> utf8Json, IJsonTypeInfoResolver? payloads)
        where T : IJsonRecord<T> => Parse<T>(utf8Json.StartsWith("\uFEFF"u8) ? utf8Json[3..] : utf8Json, payloads, options: default);

    /// <summary>Reads a whole document as a record.</summary>
    public static T Parse<T>(string json, IJsonTypeInfoResolver? payloads)
        where T : IJsonRecord<T>
    {
        ArgumentNullException.ThrowIfNull(json);
        return Parse<T>(Encoding.UTF8.GetBytes(json), payloads);
    }

    /// <summary>Reads a value that a store has kept as JSON. One that is missing has its default.</summary>
    public static T ParseColumn<T>(ReadOnlySpan<byte> utf8Json, ValueReader<T> read) =>
        utf8Json.SequenceEqual("null"u8) && typeof(T) != typeof(JsonElement)
            ? default!
            : typeof(T) == typeof(JsonElement) && utf8Json is [(byte)'"', ..] ? (T)(object)JsonElement.Parse(utf8Json)
            : Parse(utf8Json, payloads: null, JsonText.Tolerant, read);

    internal static T Parse<T>(ReadOnlySpan<byte> utf8Json, IJsonTypeInfoResolver? payloads, JsonReaderOptions options)
        where T : IJsonRecord<T> => Parse(utf8Json, payloads, options, static (ref reader) => T.Read(ref reader));

    internal static T Parse<T>(ReadOnlySpan<byte> utf8Json, IJsonTypeInfoResolver? payloads, JsonReaderOptions options, ValueReader<T> read)
    {
        if (!Utf8.IsValid(utf8Json))
        {
            throw new JsonEngineException("The text is not valid UTF-8.");
        }

        try
        {
            var reader = new EventReader(utf8Json, payloads, options);
            reader._tokens.Read();
            var value = read(ref reader);

            // Throws if anything but white space follows.
            reader._tokens.Read();
            return value;
        }
        catch (JsonException error)
        {
            throw new JsonEngineException($"The text is not valid JSON: {error.Message}", error);
        }
    }

    /// <summary>Checks that the value is an object.</summary>
    public readonly void StartObject() => Expect(JsonTokenType.StartObject, "an object");

    /// <summary>Moves to the value of the object's next member, or returns false at its end.</summary>
    public bool NextMember()
    {
        _tokens.Read();
        if (_tokens.TokenType == JsonTokenType.EndObject)
        {
            return false;
        }

        _key = Unescaped();
        return _tokens.Read();
    }

    /// <summary>Whether the member has this key.</summary>
    public readonly bool KeyIs(ReadOnlySpan<byte> key) => _key.SequenceEqual(key);

    /// <summary>
    /// Whether the member is null. If so, its key is added to <paramref name="nullKeys"/>, so that it can be written back.
    /// </summary>
    public readonly bool NoteNull(ref List<string>? nullKeys)
    {
        if (IsNull)
        {
            (nullKeys ??= []).Add(Encoding.UTF8.GetString(_key));
        }

        return IsNull;
    }

    /// <summary>Reads a member that the schema forbids. It is kept, so that validation finds it.</summary>
    public void ReadForbidden([NotNull] ref OrderedDictionary<string, JsonElement>? map) =>
        ReadEntry(
            ref map, static (ref reader) => reader._isOnTrial ? throw reader.Fault("The property is not allowed.") : reader.ReadJson());

    /// <summary>Passes over the value.</summary>
    public void Skip() => _tokens.Skip();

    /// <summary>Reads a record.</summary>
    public T Read<T>()
        where T : IJsonRecord<T> => T.Read(ref this);

    /// <summary>Reads an array.</summary>
    public IReadOnlyList<T> ReadList<T>(ValueReader<T> readItem)
    {
        Expect(JsonTokenType.StartArray, "an array");
        List<T> items = [];
        while (_tokens.Read() && _tokens.TokenType != JsonTokenType.EndArray)
        {
            items.Add(readItem(ref this));
        }

        return items;
    }

    /// <summary>Reads an object whose keys are data.</summary>
    public IReadOnlyDictionary<string, T> ReadMap<T>(ValueReader<T> readValue)
    {
        StartObject();
        OrderedDictionary<string, T>? map = [];
        while (NextMember())
        {
            ReadEntry(ref map, readValue);
        }

        return map;
    }

    /// <summary>Reads the member into a map, which is created if need be.</summary>
    public void ReadEntry<T>([NotNull] ref OrderedDictionary<string, T>? map, ValueReader<T> readValue)
    {
        map ??= [];
        map[Encoding.UTF8.GetString(_key)] = readValue(ref this);
    }

    /// <summary>The error for an object, just read, that lacks a required key.</summary>
    public readonly JsonEngineException Missing(string key) => Fault($"The required property \"{key}\" is missing.");

    private readonly ReadOnlySpan<byte> Unescaped() =>
        _tokens.ValueIsEscaped ? Encoding.UTF8.GetBytes(JsonText.GetString(_tokens)) : _tokens.ValueSpan;

    private readonly void Expect(JsonTokenType token, string expected)
    {
        if (_tokens.TokenType != token)
        {
            throw Unexpected(expected);
        }
    }

    private readonly JsonEngineException Unexpected(string expected)
    {
        const int Shown = 40;
        var value = _tokens.ValueSpan;
        string text = value.Length > Shown ? $"{Encoding.UTF8.GetString(value[..Shown])}..." : Encoding.UTF8.GetString(value);
        string found = _tokens.TokenType switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "an array",
            JsonTokenType.String => $"\"{text}\"",
            _ => text,
        };
        return Fault($"Expected {expected}, but found {found}.");
    }

    private readonly JsonEngineException Fault(string message, Exception? cause = null)
    {
        string pointer = JsonText.PointerAt(_json, _tokens.TokenStartIndex);
        return new JsonEngineException(pointer.Length == 0 ? message : $"{pointer}: {message}", cause);
    }
}
