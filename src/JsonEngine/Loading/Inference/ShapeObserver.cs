using static System.FormattableString;

namespace JsonEngine.Loading;

/// <summary>Widens a copy of a shape by the records that did not fit it.</summary>
internal sealed class ShapeObserver(Shape known, string file, ReadOptions options)
{
    private readonly JsonStrings _strings = new();
    private int _keyCount = known.KeyCount;

    public Shape Shape { get; } = known.Copy();

    public static InputException TooManyColumns(string file, int limit) =>
        new(file, Invariant($"{file} has more columns than the limit of {limit:N0} (MaxColumns). ")
            + "Keys that hold data, such as ids, are the usual cause. Name the columns to read with --select, or raise --max-columns.")
        {
            HasTooManyColumns = true,
        };

    /// <summary>Takes a record of valid syntax that lies in a pinned buffer.</summary>
    public void Observe(ReadOnlySpan<byte> record)
    {
        Observe(Shape, record);
        if (_keyCount > options.MaxColumns)
        {
            _keyCount = Shape.FitInto(options.MaxColumns) ? Shape.KeyCount : throw TooManyColumns(file, options.MaxColumns);
        }
    }

    private void Observe(Shape shape, ReadOnlySpan<byte> value)
    {
        shape.Add(KindOf(value));
        if (shape.IsMap)
        {
            return;
        }

        if (value[0] == '{')
        {
            ObserveMembers(shape, value);
        }
        else if (value[0] == '[')
        {
            for (var elements = new JsonItems(value); elements.MoveNext();)
            {
                Observe(shape.Element!, elements.Value);
            }
        }
    }

    // Of a repeated key only the last value counts, so the values are looked at once all keys are known.
    private void ObserveMembers(Shape shape, ReadOnlySpan<byte> json)
    {
        Dictionary<Shape, Range> lastValues = [];
        for (var members = new JsonItems(json); members.MoveNext();)
        {
            string name = _strings.DecodeKey(members.Key);
            if (!shape.Members.TryGetValue(name, out var member))
            {
                if (shape == Shape && options.OnlyKeys?.Contains(KeyNames.Fold(name)) == false)
                {
                    continue;
                }

                // One line may hold millions of keys, so this cannot wait for its end.
                if (shape.Members.Count > Math.Max(options.MaxColumns, Shape.MostKeysOfRecord))
                {
                    shape.Add(shape == Shape ? throw TooManyColumns(file, options.MaxColumns) : ValueKinds.Map);
                    return;
                }

                shape.Members.Add(name, member = new Shape());
                _keyCount++;
            }

            json.Overlaps(members.Value, out int start);
            lastValues[member] = start..(start + members.Value.Length);
        }

        foreach (var (member, place) in lastValues)
        {
            Observe(member, json[place]);
        }
    }

    private ValueKinds KindOf(ReadOnlySpan<byte> value) => (char)value[0] switch
    {
        '{' => ValueKinds.Object,
        '[' => ValueKinds.List,
        't' or 'f' => ValueKinds.Boolean,
        '"' =>
            TimeText.TryParseEvident(_strings.Decode(value[1..^1], out _), options.TimeFormat, out _) ? ValueKinds.Time : ValueKinds.Text,
        _ => JsonNumber.TryParse(value, out var number) ? number.Kind : ValueKinds.None,
    };
}
