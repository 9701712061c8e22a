using System.Text.Json;
using JsonEngine.Validation;

namespace JsonEngine.Loading;

/// <summary>
/// What a JSON Schema must say of one place in a log. Beyond what columns are inferred from, that takes how often a key is there,
/// whether it is ever null, and the formats that all its strings have.
/// </summary>
internal sealed class SchemaProfile
{
    // A schema takes two levels for each of the data's, and has 64.
    private const int MaxDepth = 30;

    // An object with more keys than this, few of which come together, is a map.
    private const int MaxSparseKeys = 200;

    private readonly OrderedDictionary<string, SchemaProfile> _members = [];
    private SchemaProfile? _items;
    private SchemaProfile? _entries;
    private JsonKinds _kinds;
    private ValueKinds _numbers;
    private Formats _formats = Formats.All;
    private long _count;
    private long _objects;

    [Flags]
    private enum Formats
    {
        None = 0,
        DateTime = 1,

        /// <summary>A time that readers take, which may lack its offset.</summary>
        AnyTime = 2,
        Date = 4,
        Uuid = 8,
        All = DateTime | AnyTime | Date | Uuid,
    }

    /// <summary>How many keys the root has. They are never taken for a map's.</summary>
    public int KeyCount => _members.Count;

    public void Observe(TapeValue value, int depth = 0)
    {
        _count++;
        _kinds |= depth < MaxDepth ? value.Kind : JsonKinds.Any;
        switch (depth < MaxDepth ? value.Kind : JsonKinds.None)
        {
            case JsonKinds.Integer or JsonKinds.Fraction:
                // 2.0 comes from a float, whose next value may be 2.5.
                _kinds |= value.Text.ContainsAny(".eE"u8) ? JsonKinds.Fraction : JsonKinds.None;
                _numbers |= JsonNumber.TryParse(value.Text, out var number) && double.IsFinite(number.Value)
                    ? number.Kind
                    : ValueKinds.HugeInteger;
                break;
            case JsonKinds.String when _formats != Formats.None:
                _formats &= FormatsOf(value.Text);
                break;
            case JsonKinds.Array:
                foreach (var item in value.Items)
                {
                    (_items ??= new()).Observe(item, depth + 1);
                }

                break;
            case JsonKinds.Object:
                ObserveMembers(value, depth);
                break;
        }
    }

    /// <summary>Writes the keywords of the schema, into an object that is open.</summary>
    public void WriteTo(Utf8JsonWriter json, bool requiresKeys, bool isRoot = false)
    {
        // A number that neither a long nor a double holds stays JSON, as does a value that was only ever null.
        bool isInexact = (_numbers & ValueKinds.HugeInteger) != 0
            || (_numbers.HasFlag(ValueKinds.BigInteger) && _kinds.HasFlag(JsonKinds.Fraction));
        if (isInexact || _kinds is JsonKinds.Null or JsonKinds.Any)
        {
            return;
        }

        WriteNames(json, "type", [.. TypeNames.Of(_kinds.HasFlag(JsonKinds.Fraction) ? _kinds | JsonKinds.Integer : _kinds)]);
        if ((_kinds & ~JsonKinds.Null) == JsonKinds.String && _formats != Formats.None)
        {
            json.WriteString("format", _formats switch { Formats.Date => "date", Formats.Uuid => "uuid", _ => "date-time" });
            if (_formats == Formats.AnyTime)
            {
                json.WriteBoolean(Dialect.AssertFormat, false);
            }
        }

        if (!isRoot && _members.Count > 1 && _members.Keys.All(IsData))
        {
            BecomeMap();
        }

        WriteMembers(json, requiresKeys);
        WriteInner(json, "items", _items, requiresKeys);
        WriteInner(json, "additionalProperties", _entries, requiresKeys);
    }

    private static Formats FormatsOf(ReadOnlySpan<byte> text) =>
        text.Length == 36 && IdentifierFormats.IsUuid(text) && !text.ContainsAnyInRange((byte)'A', (byte)'F') ? Formats.Uuid
        : text.Length < 10 || text.StartsWith("0000"u8) || !TimeFormats.IsDate(text[..10]) ? Formats.None
        : text.Length == 10 ? Formats.Date
        : !TimeText.TryParse(text, null, out _) ? Formats.None
        : TimeFormats.IsDateTime(text) ? Formats.DateTime | Formats.AnyTime
        : text[10] is (byte)'T' or (byte)' ' && (TimeFormats.IsTime(text[11..]) || TimeFormats.IsTime([.. text[11..], (byte)'Z']))
            ? Formats.AnyTime
        : Formats.None;

    /// <summary>Whether a key is a number, a date or an id, and so no name that a program would know.</summary>
    private static bool IsData(string key) => key.Length > 0 && key.All(c => char.IsAsciiHexDigit(c) || c is '-' or '.' or ':')
        && key.Any(char.IsAsciiDigit) && (key.Length >= 16 || !key.Any(char.IsAsciiLetter));

    private static void WriteNames(Utf8JsonWriter json, string keyword, List<string> names)
    {
        json.WritePropertyName(keyword);
        json.WriteRawValue(
            keyword == "type" && names is [var only] ? JsonPrinter.Quote(only) : $"[{string.Join(", ", names.Select(JsonPrinter.Quote))}]");
    }

    private static void WriteInner(Utf8JsonWriter json, string key, SchemaProfile? inner, bool requiresKeys, string? memberName = null)
    {
        if (inner is not null)
        {
            json.WriteStartObject(key);
            inner.WriteTo(json, requiresKeys);
            if (memberName is not null)
            {
                json.WriteString("x-member-name", memberName);
            }

            json.WriteEndObject();
        }
    }

    private void ObserveMembers(TapeValue value, int depth)
    {
        _objects++;
        int known = _members.Count;
        foreach (var key in value.SettleKeys().Keys)
        {
            (_entries ?? MemberOf(key.GetString())).Observe(key.Value, depth + 1);
        }

        if (depth > 0 && _members.Count > Math.Max(known, MaxSparseKeys)
            && (_members.Values.Sum(member => member._count) * 4 < _members.Count * _objects || _members.Keys.All(IsData)))
        {
            BecomeMap();
        }
    }

    private SchemaProfile MemberOf(string key) => _members.TryGetValue(key, out var member) ? member : _members[key] = new();

    private void BecomeMap()
    {
        _entries ??= new();
        foreach (var member in _members.Values)
        {
            _entries.Absorb(member);
        }

        _members.Clear();
    }

    private void Absorb(SchemaProfile other)
    {
        (_kinds, _numbers, _formats) = (_kinds | other._kinds, _numbers | other._numbers, _formats & other._formats);
        (_count, _objects) = (_count + other._count, _objects + other._objects);
        foreach (var (key, member) in other._members)
        {
            MemberOf(key).Absorb(member);
        }

        if (other._items is { } items)
        {
            (_items ??= new()).Absorb(items);
        }

        if (other._entries is { } entries)
        {
            (_entries ??= new()).Absorb(entries);
        }

        if (_entries is not null)
        {
            BecomeMap();
        }
    }

    private void WriteMembers(Utf8JsonWriter json, bool requiresKeys)
    {
        if (requiresKeys
            && _members.Where(member => member.Value._count == _objects).Select(member => member.Key).ToList() is [_, ..] always)
        {
            WriteNames(json, "required", always);
        }

        if (_members.Count == 0)
        {
            return;
        }

        // Keys that would give one C# name get theirs pinned, so that the generator has nothing to warn of.
        HashSet<string> taken = [.. _members.Keys.Select(key => CSharpNames.Pascal(key))], met = [];
        json.WriteStartObject("properties");
        foreach (var (key, member) in _members)
        {
            string name = CSharpNames.Pascal(key);
            WriteInner(json, key, member, requiresKeys, met.Add(name) ? null : CSharpNames.Candidates(name).First(taken.Add));
        }

        json.WriteEndObject();
    }
}
