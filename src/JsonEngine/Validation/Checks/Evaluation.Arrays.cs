namespace JsonEngine.Validation;

internal sealed partial class Evaluation
{
    private static ValidationError TooFewMatches(string pointer, int count, int limit) =>
        new(
            pointer,
            limit == 1 ? "contains" : "minContains",
            ValidationErrors.TooFew("array", count, "matching item", "matching items", limit));

    private static ValidationError TooManyMatches(string pointer, int count, int limit) =>
        new(pointer, "maxContains", ValidationErrors.TooMany("array", count, "matching item", "matching items", limit));

    private bool CheckArray(ArrayRules rules, TapeValue array)
    {
        bool isValid = true;
        int count = 0;
        foreach (TapeValue item in array.Items)
        {
            isValid &= count < rules.Prefix.Length ? Check(rules.Prefix[count], item) : CheckRest(rules, item);
            if (!isValid && !IsReporting)
            {
                return false;
            }

            count++;
        }

        isValid &= rules.Count.IsOpen || CheckCount(rules.Count, count, array, ValidationErrors.MinItems, ValidationErrors.MaxItems);
        isValid &= !rules.IsUnique || CheckUnique(array);
        isValid &= rules.Contains is null || CheckContains(rules.Contains, rules.ContainsCount, array);
        return isValid;
    }

    private bool CheckRest(ArrayRules rules, TapeValue item) => rules.Rest switch
    {
        null => true,
        { Allowed: JsonKinds.None } => IsReporting && Report(item, rules.RestKeyword, "No item is allowed at this position."),
        { } schema => Check(schema, item),
    };

    private bool CheckUnique(TapeValue array)
    {
        using var seen = new ValueSet(array.Items);
        foreach (TapeValue item in array.Items)
        {
            if (seen.Replace(item) is not null)
            {
                return IsReporting
                    && Report(item, "uniqueItems", $"{JsonExcerpt.Of(item)} occurs more than once, but items must be unique.");
            }
        }

        return true;
    }

    private bool CheckContains(SchemaNode schema, CountRange range, TapeValue array)
    {
        int count = 0;
        foreach (TapeValue item in array.Items)
        {
            count += Matches(schema, item) ? 1 : 0;
        }

        return CheckCount(range, count, array, TooFewMatches, TooManyMatches);
    }
}
