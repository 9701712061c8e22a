namespace JsonEngine.Validation;

/// <summary>Equality as JSON Schema defines it: numbers by value, strings after decoding, objects in any key order.</summary>
internal static class JsonEquality
{
    public static bool AreEqual(TapeValue left, TapeValue right) => left.Kind == right.Kind && left.Kind switch
    {
        JsonKinds.Integer or JsonKinds.Fraction => left.Text.SequenceEqual(right.Text) || left.Number.CompareTo(right.Number) == 0,
        JsonKinds.Array => HaveEqualItems(left.Items, right.Items),
        JsonKinds.Object => left.Count() == right.Count() && HaveEqualProperties(left, right),
        _ => left.Text.SequenceEqual(right.Text),
    };

    public static int Hash(TapeValue value)
    {
        int hash = (int)value.Kind;
        switch (value.Kind)
        {
            case JsonKinds.Integer or JsonKinds.Fraction:
                return Mix(hash, value.Number.Hash());
            case JsonKinds.Array:
                foreach (TapeValue item in value.Items)
                {
                    hash = Mix(hash, Hash(item));
                }

                return hash;
            case JsonKinds.Object:
                foreach (TapeValue key in value.SettleKeys().Keys)
                {
                    hash += Mix(Hash(key), Hash(key.Value));
                }

                return hash;
            default:
                return Utf8Text.Hash(value.Text);
        }
    }

    private static int Mix(int first, int second) => (first, second).GetHashCode();

    private static bool HaveEqualItems(TapeValue.Children left, TapeValue.Children right)
    {
        while (left.MoveNext())
        {
            if (!right.MoveNext() || !AreEqual(left.Current, right.Current))
            {
                return false;
            }
        }

        return !right.MoveNext();
    }

    private static bool HaveEqualProperties(TapeValue left, TapeValue right)
    {
        using var rightKeys = new ValueSet(right.Keys);
        foreach (TapeValue key in right.Keys)
        {
            rightKeys.Replace(key);
        }

        foreach (TapeValue key in left.Keys)
        {
            if (rightKeys.Find(key) is not { } match || !AreEqual(key.Value, match.Value))
            {
                return false;
            }
        }

        return true;
    }
}
