namespace JsonEngine.Validation;

internal sealed partial class Evaluation
{
    private static JsonKinds KindsOf(SchemaNode schema) =>
        (schema.Composition?.AllOf ?? []).Aggregate(schema.Allowed, (kinds, part) => kinds & KindsOf(part));

    /// <summary>Whether an object has a discriminator, such as <c>"kind": "image"</c>, that says it is not of this schema.</summary>
    private static bool IsTaggedOtherwise(SchemaNode schema, TapeValue value)
    {
        if (schema.Objects is { } rules && value.Kind == JsonKinds.Object)
        {
            foreach (TapeValue key in value.SettleKeys().Keys)
            {
                SchemaNode? property = rules.Names.IndexOf(key.Text) is >= 0 and int index ? rules.Properties[index] : null;
                if ((property?.Const ?? property?.Enum) is { Count: 1 } tag && !tag.Contains(key.Value))
                {
                    return true;
                }
            }
        }

        return schema.Composition?.AllOf.Any(part => IsTaggedOtherwise(part, value)) == true;
    }

    private bool CheckComposition(Composition composition, TapeValue value)
    {
        bool isValid = true;
        foreach (SchemaNode part in composition.AllOf)
        {
            isValid &= (isValid || IsReporting) && Check(part, value);
        }

        if (composition.AnyOf.Length > 0)
        {
            isValid &= CountMatches(composition.AnyOf, value, enough: 1) == 1
                || (IsReporting && ReportNoMatch("anyOf", composition.AnyOf, value));
        }

        if (composition.OneOf.Length > 0)
        {
            isValid &= CountMatches(composition.OneOf, value, enough: 2) switch
            {
                0 => IsReporting && ReportNoMatch("oneOf", composition.OneOf, value),
                1 => true,
                _ => IsReporting
                    && Report(value, "oneOf", "The value matches more than one of the alternatives, but must match exactly one."),
            };
        }

        if (composition.Not is { } forbidden)
        {
            isValid &= !Matches(forbidden, value)
                || (IsReporting && Report(value, "not", "The value matches a schema that it must not match."));
        }

        if (composition.If is { } condition && (Matches(condition, value) ? composition.Then : composition.Else) is { } consequence)
        {
            isValid &= Check(consequence, value);
        }

        return isValid;
    }

    private int CountMatches(SchemaNode[] alternatives, TapeValue value, int enough)
    {
        int count = 0;
        for (int i = 0; i < alternatives.Length && count < enough; i++)
        {
            count += Matches(alternatives[i], value) ? 1 : 0;
        }

        return count;
    }

    // When it is plain which alternative was meant, that one's own errors say the most.
    private bool ReportNoMatch(string keyword, SchemaNode[] alternatives, TapeValue value)
    {
        JsonKinds allowed = alternatives.Aggregate(JsonKinds.None, (kinds, alternative) => kinds | KindsOf(alternative));
        if (!value.Is(allowed))
        {
            return ReportType(allowed, value);
        }

        SchemaNode[] meant = Array.FindAll(alternatives, alternative => value.Is(KindsOf(alternative)));
        return (meant.Length > 1 ? Array.FindAll(meant, alternative => !IsTaggedOtherwise(alternative, value)) : meant) is [var only]
            ? Check(only, value)
            : Report(value, keyword, $"The value matches none of the {alternatives.Length} alternatives.");
    }
}
