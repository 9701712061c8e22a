using System.Text;

namespace JsonEngine.Validation;

internal sealed partial class Evaluation
{
    private bool CheckObject(ObjectRules rules, TapeValue value)
    {
        if (IsReporting)
        {
            value.SettleKeys();
        }

        bool isValid = true;
        bool namesHaveRules = rules.PatternProperties.Length > 0 || rules.PropertyNames is not null;
        ulong seen = 0;
        foreach (TapeValue key in value.Keys)
        {
            int index = rules.Names.IndexOf(key.Text);
            seen |= (uint)index < 64 ? 1UL << index : 0;
            SchemaNode? declared = index < 0 ? null : rules.Properties[index];
            if (declared is not null && !namesHaveRules ? Check(declared, key.Value) : CheckProperty(rules, declared, key))
            {
                continue;
            }

            // Of a repeated key only the last counts.
            value.SettleKeys();
            isValid &= key.IsOverridden;
            if (!isValid && !IsReporting)
            {
                return false;
            }
        }

        // The required names have the lowest bits.
        int required = rules.Required.Length;
        isValid &= (required < 64 && (~seen & ((1UL << required) - 1)) == 0) || CheckRequired(rules.Required, value);
        if (!rules.Count.IsOpen || rules.Dependencies.Length > 0 || rules.References.Length > 0)
        {
            isValid &= CheckWholeObject(rules, value);
        }

        return isValid;
    }

    private bool CheckProperty(ObjectRules rules, SchemaNode? declared, TapeValue key)
    {
        bool isValid = rules.PropertyNames is null || CheckName(rules.PropertyNames, key);
        isValid &= declared is null || Check(declared, key.Value);

        bool isAdditional = declared is null;
        foreach ((SchemaPattern pattern, SchemaNode schema) in rules.PatternProperties)
        {
            if (Matches(pattern, key))
            {
                isAdditional = false;
                isValid &= Check(schema, key.Value);
            }
        }

        if (isAdditional && rules.Additional is { } additional)
        {
            isValid &= additional.Allowed != JsonKinds.None
                ? Check(additional, key.Value)
                : IsReporting && Report(key, "additionalProperties", $"The property {JsonExcerpt.Of(key)} is not allowed.");
        }

        return isValid;
    }

    private bool CheckName(SchemaNode schema, TapeValue key)
    {
        int first = _errors?.Count ?? 0;
        bool isValid = Check(schema, key);
        for (int i = first; i < _errors?.Count; i++)
        {
            _errors[i] = _errors[i] with { Keyword = "propertyNames", Message = $"The property name is not allowed. {_errors[i].Message}" };
        }

        return isValid;
    }

    private bool CheckRequired(byte[][] names, TapeValue value)
    {
        bool isValid = true;
        foreach (byte[] name in names)
        {
            isValid &= value.Find(name) is not null
                || (IsReporting && Report(ValidationErrors.Required(JsonPointers.Of(value), Encoding.UTF8.GetString(name))));
        }

        return isValid;
    }

    private bool CheckWholeObject(ObjectRules rules, TapeValue value)
    {
        bool isValid = rules.Count.IsOpen
            || CheckCount(rules.Count, value.Count(), value, ValidationErrors.MinProperties, ValidationErrors.MaxProperties);
        foreach (Dependency dependency in rules.Dependencies)
        {
            isValid &= value.Find(dependency.Trigger) is null || CheckDependency(dependency, value);
        }

        foreach (ValueReference reference in rules.References)
        {
            isValid &= CheckReference(reference, value, value, reference.From);
        }

        return isValid;
    }

    private bool CheckDependency(Dependency dependency, TapeValue value)
    {
        static string Quote(byte[] name) => JsonExcerpt.Quote(Encoding.UTF8.GetString(name));

        bool isValid = dependency.Schema is null || Check(dependency.Schema, value);
        foreach (byte[] name in dependency.Required)
        {
            isValid &= value.Find(name) is not null
                || (IsReporting
                    && Report(value, dependency.Keyword, $"The property {Quote(name)} is required with {Quote(dependency.Trigger)}."));
        }

        return isValid;
    }
}
