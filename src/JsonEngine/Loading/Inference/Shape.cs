using JsonEngine.CompilerServices;

namespace JsonEngine.Loading;

/// <summary>
/// All that has been seen at one place in the records: the kinds of value, the keys of objects in order of appearance, and
/// the elements of arrays. It only ever grows. One that other threads can see is never changed again.
/// </summary>
internal sealed class Shape
{
    public ValueKinds Kinds { get; private set; }

    public OrderedDictionary<string, Shape> Members { get; } = [];

    public Shape? Element { get; private set; }

    /// <summary>The narrowest type that holds all values exactly. Text is what is left when there is no other.</summary>
    public ColumnType Type => Kinds switch
    {
        ValueKinds.Boolean => ColumnType.Boolean,
        ValueKinds.Integer or (ValueKinds.Integer | ValueKinds.BigInteger) => ColumnType.Integer,
        ValueKinds.Integer | ValueKinds.Fraction => ColumnType.Number,
        ValueKinds.Time => ColumnType.Time,
        ValueKinds.Object => ColumnType.Object,
        ValueKinds.List => ColumnType.List,
        _ => ColumnType.Text,
    };

    public bool IsMixed => Type == ColumnType.Text && (Kinds & ~ValueKinds.Strings) != 0;

    /// <summary>How many keys there are at any depth.</summary>
    public int KeyCount => Members.Count + Members.Values.Sum(member => member.KeyCount) + (Element?.KeyCount ?? 0);

    /// <summary>Adds kinds, along with those that a column of them takes anyway. Tells whether any is new.</summary>
    public bool Add(ValueKinds kinds)
    {
        var before = Kinds;
        Kinds |=
            kinds | ((kinds & ValueKinds.Numbers) != 0 ? ValueKinds.Integer : 0) | ((kinds & ValueKinds.Text) != 0 ? ValueKinds.Time : 0);
        Element ??= (kinds & ValueKinds.List) != 0 ? new Shape() : null;
        return Kinds != before;
    }

    /// <summary>Adds all that another shape has seen. Tells whether any of it is new.</summary>
    public bool Add(Shape other)
    {
        bool grew = Add(other.Kinds);
        foreach (var (name, member) in other.Members)
        {
            grew |= !Members.ContainsKey(name) && Members.TryAdd(name, new Shape());
            grew |= Members[name].Add(member);
        }

        return grew | (other.Element is { } element && Element!.Add(element));
    }

    public Shape Copy()
    {
        var copy = new Shape();
        copy.Add(this);
        return copy;
    }

    /// <summary>Whether chunks built for this shape are still right for a wider one, without going back to the text.</summary>
    public bool SurvivesIn(Shape wider) => Kinds == ValueKinds.None || (Type, wider.Type) switch
    {
        (ColumnType.Integer, ColumnType.Number) => true,
        (ColumnType.Object, ColumnType.Object) => Members.All(member => member.Value.SurvivesIn(wider.Members[member.Key])),
        (ColumnType.List, ColumnType.List) => Element!.SurvivesIn(wider.Element!),
        var (before, after) => before == after,
    };

    /// <summary>Whether a wider shape gives the very same columns.</summary>
    public bool HasSameColumnsAs(Shape wider) => Type == wider.Type && Type switch
    {
        ColumnType.Object =>
            Members.Count == wider.Members.Count && Members.All(member => member.Value.HasSameColumnsAs(wider.Members[member.Key])),
        ColumnType.List => Element!.HasSameColumnsAs(wider.Element!),
        _ => true,
    };

    /// <param name="isGuess">Whether there are records that this shape has not seen.</param>
    public IReadOnlyList<Field> ToFields(bool isGuess = false) => [.. Members.Select(member => member.Value.ToField(member.Key, isGuess))];

    private Field ToField(string name, bool isGuess) => new(name, Type)
    {
        AllowsNull = true,
        IsAlwaysMissing = Kinds == ValueKinds.None && !isGuess,
        Children = Type switch
        {
            ColumnType.Object => ToFields(isGuess),
            ColumnType.List => Element!.Type == ColumnType.Object ? Element.ToFields(isGuess) : [Element.ToField("", isGuess)],
            _ => [],
        },
    };
}
