using System.Text;
using JsonEngine.CompilerServices;

namespace JsonEngine.Loading;

/// <summary>
/// What stands at one place in some records, in enough detail to tell that any declared schema would read them plainly: every line
/// good, and every value as inference reads it. That lets one index serve all schemas, also those that its maker has never seen.
/// </summary>
internal sealed class KeyCensus
{
    private const int MaxMembers = 1024;
    private const int MaxTexts = 32;
    private const int MaxTextBytes = 64;

    private readonly Dictionary<string, KeyCensus> _members = [];
    private KeyCensus? _element;
    private Oddities _oddities;
    private long _values;
    private long _objects;

    /// <summary>The distinct strings, for a field that allows only some.</summary>
    private List<byte[]> _texts = [];

    // While counting: the key as written, the member that came next last time, and the last object that had this key.
    private byte[] _spelling = [];
    private KeyCensus? _next;
    private KeyCensus? _first;
    private long _lastObject;

    [Flags]
    private enum Oddities
    {
        None = 0,
        Null = 1,
        NotUnixSeconds = 2,
        ManyTexts = 4,
        UnknownMembers = 8,
    }

    public ValueKinds Kinds { get; private set; }

    public static KeyCensus Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return Read(reader);
    }

    public byte[] ToBytes() => BinaryForm.Of(Write);

    /// <summary>Counts a value of valid syntax that lies in a pinned buffer.</summary>
    public void Count(ReadOnlySpan<byte> value, JsonStrings strings)
    {
        _values++;
        switch ((char)value[0])
        {
            case '{':
                CountMembers(value, strings);
                break;
            case '[':
                (Kinds, _element) = (Kinds | ValueKinds.List, _element ?? new());
                for (var elements = new JsonItems(value); elements.MoveNext();)
                {
                    _element.Count(elements.Value, strings);
                }

                break;
            case '"' when !Kinds.HasFlag(ValueKinds.Text) || !_oddities.HasFlag(Oddities.ManyTexts):
                var text = strings.Decode(value[1..^1], out _);
                Kinds |= TimeText.TryParseEvident(text, format: null, out _) ? ValueKinds.Time : ValueKinds.Text;
                AddText(text);
                break;
            case '"':
                break;
            case 't' or 'f':
                Kinds |= ValueKinds.Boolean;
                break;
            case 'n':
                _oddities |= Oddities.Null;
                break;
            default:
                Kinds |= JsonNumber.TryParse(value, out var number) && double.IsFinite(number.Value) ? number.Kind : ValueKinds.All;
                bool isSeconds = number.Whole <= TimeText.MaxUnixSeconds && !value.ContainsAnyExceptInRange((byte)'0', (byte)'9');
                _oddities |= isSeconds ? Oddities.None : Oddities.NotUnixSeconds;
                break;
        }
    }

    public void Add(KeyCensus other)
    {
        (Kinds, _oddities) = (Kinds | other.Kinds, _oddities | other._oddities);
        (_values, _objects) = (_values + other._values, _objects + other._objects);
        other._texts.ForEach(text => AddText(text));
        foreach (var (name, member) in other._members)
        {
            MemberOf(name)?.Add(member);
        }

        if (other._element is { } element)
        {
            (_element ??= new()).Add(element);
        }
    }

    /// <summary>What stands under a key of these objects; null if none has it.</summary>
    public KeyCensus? Find(string name) => _members.GetValueOrDefault(name);

    /// <summary>Whether these objects plainly fit the fields. Anything that the parser would have to interpret counts against it.</summary>
    public bool Fits(IReadOnlyList<Field> fields)
    {
        var strangers = _members.Keys.Except(fields.Select(field => field.Name)).Select(name => KeyNames.Fold(name.Split('.')[0])).ToList();
        return !_oddities.HasFlag(Oddities.UnknownMembers) && fields.All(field =>
            !field.Name.Contains('.', StringComparison.Ordinal)
            && (strangers.Count == 0 || !strangers.Contains(KeyNames.Fold(field.Name)))
            && (!field.IsRequired || (Find(field.Name)?._values ?? 0) == _objects)
            && Find(field.Name)?.Fits(field) != false);
    }

    private static KeyCensus Read(BinaryReader reader)
    {
        var census = new KeyCensus
        {
            Kinds = (ValueKinds)reader.Read7BitEncodedInt(),
            _oddities = (Oddities)reader.ReadByte(),
            _values = reader.Read7BitEncodedInt64(),
            _objects = reader.Read7BitEncodedInt64(),
            _element = reader.ReadBoolean() ? Read(reader) : null,
        };
        for (int texts = reader.ReadByte(); texts > 0; texts--)
        {
            census._texts.Add(reader.ReadBytes(reader.ReadByte()));
        }

        for (int members = reader.Read7BitEncodedInt(); members > 0; members--)
        {
            census._members.Add(reader.ReadString(), Read(reader));
        }

        return census;
    }

    private void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt((int)Kinds);
        writer.Write((byte)_oddities);
        writer.Write7BitEncodedInt64(_values);
        writer.Write7BitEncodedInt64(_objects);
        writer.Write(_element is not null);
        _element?.Write(writer);
        writer.Write((byte)_texts.Count);
        _texts.ForEach(text => writer.Write([(byte)text.Length, .. text]));
        writer.Write7BitEncodedInt(_members.Count);
        foreach (var (name, member) in _members)
        {
            writer.Write(name);
            member.Write(writer);
        }
    }

    private bool HasOtherThan(ValueKinds kinds) => (Kinds & ~kinds) != 0;

    private bool Fits(Field field) =>
        !(_oddities.HasFlag(Oddities.Null) && field is { IsRequired: true, AllowsNull: false })
        && (field.AllowedValues is not { } allowed
            || (!_oddities.HasFlag(Oddities.ManyTexts) && _texts.TrueForAll(text => allowed.Contains(Encoding.UTF8.GetString(text)))))
        && field.Type switch
        {
            ColumnType.Json => true,
            ColumnType.Text => !HasOtherThan(ValueKinds.Strings),
            ColumnType.Boolean => !HasOtherThan(ValueKinds.Boolean),
            ColumnType.Integer => !HasOtherThan(ValueKinds.Integer | ValueKinds.BigInteger),
            ColumnType.Number => !HasOtherThan(ValueKinds.Integer | ValueKinds.Fraction),
            ColumnType.Time => !HasOtherThan(ValueKinds.Time)
                || (field.IsUnixTime && !HasOtherThan(ValueKinds.Integer) && !_oddities.HasFlag(Oddities.NotUnixSeconds)),
            ColumnType.Object => !HasOtherThan(ValueKinds.Object) && Fits(field.Children),
            _ => !HasOtherThan(ValueKinds.List) && _element?.Fits(ElementOf(field)) != false,
        };

    private static Field ElementOf(Field list) =>
        list.Children is [{ Name: "" } single] ? single : new Field("", ColumnType.Object) { IsRequired = true, Children = list.Children };

    private void CountMembers(ReadOnlySpan<byte> json, JsonStrings strings)
    {
        (Kinds, _objects) = (Kinds | ValueKinds.Object, _objects + 1);
        ref var expected = ref _first;
        for (var items = new JsonItems(json); items.MoveNext();)
        {
            if (expected is null || !items.Key.SequenceEqual(expected._spelling))
            {
                expected = MemberOf(strings.DecodeKey(items.Key));
                expected?._spelling = items.Key.ToArray();
            }

            if (expected is { } member)
            {
                // A key that one object has twice would hide that another lacks it.
                _oddities |= member._lastObject == _objects ? Oddities.UnknownMembers : Oddities.None;
                member._lastObject = _objects;
                member.Count(items.Value, strings);
                expected = ref member._next;
            }
        }
    }

    private KeyCensus? MemberOf(string name)
    {
        if (Find(name) is null && _members.Count < MaxMembers)
        {
            _members.Add(name, new KeyCensus());
        }

        _oddities |= Find(name) is null ? Oddities.UnknownMembers : Oddities.None;
        return Find(name);
    }

    private void AddText(ReadOnlySpan<byte> text)
    {
        foreach (byte[] known in _texts)
        {
            if (text.SequenceEqual(known))
            {
                return;
            }
        }

        if (_oddities.HasFlag(Oddities.ManyTexts) || _texts.Count == MaxTexts || text.Length > MaxTextBytes)
        {
            (_oddities, _texts) = (_oddities | Oddities.ManyTexts, []);
        }
        else
        {
            _texts.Add(text.ToArray());
        }
    }
}
