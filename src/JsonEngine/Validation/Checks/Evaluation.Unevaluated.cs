using System.Buffers;

namespace JsonEngine.Validation;

// Which members other keywords have evaluated is worked out afterwards, so a schema without unevaluated* pays nothing for it.
internal sealed partial class Evaluation
{
    private static SchemaNode? UnevaluatedOf(SchemaNode schema, TapeValue value) => value.Kind switch
    {
        JsonKinds.Object => schema.Composition?.UnevaluatedProperties,
        JsonKinds.Array => schema.Composition?.UnevaluatedItems,
        _ => null,
    };

    private static bool Evaluates(ObjectRules rules, TapeValue key)
    {
        bool isEvaluated = rules.Additional is not null
            || (rules.Names.IndexOf(key.Text) is >= 0 and int index && rules.Properties[index] is not null);
        foreach ((SchemaPattern pattern, _) in rules.PatternProperties)
        {
            isEvaluated = isEvaluated || Matches(pattern, key);
        }

        return isEvaluated;
    }

    /// <summary>Takes a value that meets all the schema's other keywords.</summary>
    private bool CheckUnevaluated(SchemaNode schema, TapeValue value)
    {
        if (UnevaluatedOf(schema, value) is not { } rest)
        {
            return true;
        }

        int count = value.Count(), position = 0;
        bool[] evaluated = ArrayPool<bool>.Shared.Rent(count);
        Array.Clear(evaluated, 0, count);
        MarkEvaluated(schema, value, evaluated);

        bool isValid = true, isObject = value.Kind == JsonKinds.Object;
        foreach (TapeValue child in ChildrenOf(value))
        {
            isValid &= evaluated[position++]
                || (rest.Allowed != JsonKinds.None
                    ? Check(rest, isObject ? child.Value : child)
                    : IsReporting && ReportUnevaluated(child, isObject));
        }

        ArrayPool<bool>.Shared.Return(evaluated);
        return isValid;
    }

    private bool ReportUnevaluated(TapeValue child, bool isKey) => isKey
        ? Report(child, "unevaluatedProperties", $"The property {JsonExcerpt.Of(child)} is not allowed.")
        : Report(child, "unevaluatedItems", "No item is allowed at this position.");

    private void MarkEvaluated(SchemaNode schema, TapeValue value, bool[] evaluated)
    {
        int position = 0;
        foreach (TapeValue child in ChildrenOf(value))
        {
            evaluated[position] = evaluated[position] || (value.Kind == JsonKinds.Object
                ? schema.Objects is { } members && Evaluates(members, child)
                : schema.Arrays is { } items && Evaluates(items, child, position));
            position++;
        }

        foreach (Dependency dependency in schema.Objects?.Dependencies ?? [])
        {
            MarkPart(value.Find(dependency.Trigger) is null ? null : dependency.Schema, value, evaluated);
        }

        if (schema.Composition is not { } composition)
        {
            return;
        }

        foreach (SchemaNode part in composition.AllOf)
        {
            MarkPart(part, value, evaluated);
        }

        MarkMatches(composition.AnyOf, value, evaluated);
        MarkMatches(composition.OneOf, value, evaluated);
        if (composition.If is { } condition)
        {
            bool holds = Matches(condition, value);
            MarkPart(holds ? condition : null, value, evaluated);
            MarkPart(holds ? composition.Then : composition.Else, value, evaluated);
        }
    }

    private void MarkMatches(SchemaNode[] alternatives, TapeValue value, bool[] evaluated)
    {
        foreach (SchemaNode alternative in alternatives)
        {
            MarkPart(Matches(alternative, value) ? alternative : null, value, evaluated);
        }
    }

    private void MarkPart(SchemaNode? part, TapeValue value, bool[] evaluated)
    {
        if (part is not null && UnevaluatedOf(part, value) is not null)
        {
            evaluated.AsSpan().Fill(true);
        }
        else if (part is not null)
        {
            MarkEvaluated(part, value, evaluated);
        }
    }

    private bool Evaluates(ArrayRules rules, TapeValue item, int position) =>
        position < rules.Prefix.Length || rules.Rest is not null
        || (rules is { Contains: { } wanted, ContainsEvaluates: true } && Matches(wanted, item));
}
