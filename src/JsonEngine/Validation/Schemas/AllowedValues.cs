namespace JsonEngine.Validation;

/// <summary>The values of an <c>enum</c>, or the one value of a <c>const</c>.</summary>
internal sealed class AllowedValues(TapeValue source, List<TapeValue> values)
{
    private readonly NameTable _strings = new([.. values.Where(IsString).Select(value => value.Text.ToArray())]);
    private readonly TapeValue[] _others = [.. values.Where(value => !IsString(value))];

    /// <summary>The keyword's value in the schema.</summary>
    public TapeValue Source => source;

    public int Count { get; } = values.Count;

    public bool Contains(TapeValue value)
    {
        if (IsString(value))
        {
            return _strings.IndexOf(value.Text) >= 0;
        }

        foreach (TapeValue other in _others)
        {
            if (JsonEquality.AreEqual(other, value))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsString(TapeValue value) => value.Kind == JsonKinds.String;
}
