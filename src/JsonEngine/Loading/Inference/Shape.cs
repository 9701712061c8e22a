using JsonEngine.CompilerServices;

namespace JsonEngine.Loading;

/// <summary>
/// All that has been seen at one place in the records: the kinds of value, the keys of objects in order of appearance, and
/// the elements of arrays. It only ever grows. One that other threads can see is never changed again.
/// </summary>
internal sealed class Shape
{
    /// <summary>An object with no more keys than this is never taken for a map.</summary>
    public const int MostKeysOfRecord = 64;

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
        _ => IsMap ? ColumnType.Json : ColumnType.Text,
    };

    public bool IsMap => (Kinds & ValueKinds.Map) != 0;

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
        if (IsMap)
        {
            (Kinds, Element) = (ValueKinds.All | ValueKinds.Map, null);
            Members.Clear();
        }

        return Kinds != before;
    }

    /// <summary>Adds all that another shape has seen. Tells whether any of it is new.</summary>
    public bool Add(Shape other)
    {
        bool grew = Add(other.Kinds);
        if (IsMap)
        {
            return grew;
        }

        foreach (var (name, member) in other.Members)
        {
            grew |= !Members.ContainsKey(name) && Members.TryAdd(name, new Shape());
            grew |= Members[name].Add(member);
        }

        return grew | (other.Element is { } element && Element!.Add(element));
    }

    /// <summary>Takes the objects with the most keys for maps, until there are at most so many keys. False if that is not enough.</summary>
    public bool FitInto(int mostKeys)
    {
        for (int widest = 64 * MostKeysOfRecord; KeyCount > mostKeys; widest /= 4)
        {
            if (widest < MostKeysOfRecord)
            {
                return false;
            }

            FindMaps(widest);
        }

        return true;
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

    private void FindMaps(int mostKeys)
    {
        foreach (var inner in Members.Values.Append(Element).OfType<Shape>())
        {
            inner.Add(inner.Members.Count > mostKeys ? ValueKinds.Map : ValueKinds.None);
            inner.FindMaps(mostKeys);
        }
    }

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
