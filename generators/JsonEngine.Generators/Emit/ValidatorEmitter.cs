using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Emit;

// internal bool IsProvenValid() =>
//     Name is not null && Name.Length >= 1
//     && (Retries is not { } retries || retries >= 0)
//     && Email is null;     // "format": "email" is left to the run-time validator
internal static class ValidatorEmitter
{
    private const string Never = "false";

    public static void Emit(CodeWriter code, RecordModel record)
    {
        List<string> terms = [.. record.Properties.Select(property => Term(record, property)).Where(term => term.Length > 0)];
        terms.AddRange(record.NeedsOneOf.Select(names => $"({string.Join(" || ", names.Select(name => $"{name} is not null"))})"));
        terms.Add(record.Additional is null ? "_forbidden is null" : "AdditionalProperties is not { Count: > 0 }");
        if (record.TracksNulls)
        {
            terms.Add("_nullKeys is null");
        }

        terms.AddRange(record.References.Select(rule =>
            $"Runtime::RecordChecks.Contains({rule.List}, {rule.From}, static item => item{rule.Key})"));
        code.Gap();
        code.Chain(
            $"{RecordEmitter.Internal(record)} bool IsProvenValid()",
            "&&",
            record.NeedsValidator || terms.Contains(Never) ? [Never] : terms);
    }

    private static string Term(RecordModel record, PropertyModel property)
    {
        // Without its tag, a case might match another branch of its union as well.
        if (property.Key == record.UnionKey && property.IsNullable)
        {
            return property.Value.NeedsValidator
                ? Never
                : $"{property.Name} is {{ }} {property.Local} && {Join(Conditions(property.Value, property.Local))}";
        }

        if (property.IsRequired)
        {
            return Term(property.Value, property.Name, property.Local);
        }

        return property.Value.NeedsValidator ? $"{property.Name} is null" : WhenPresent(property.Value, property.Name, property.Local);
    }

    /// <summary>The condition on a value that is written even when it is null; empty when any will do.</summary>
    private static string Term(ValueModel value, string expression, string local) => value switch
    {
        { NeedsValidator: true } => Never,
        { AllowsNull: true } => WhenPresent(value, expression, local),
        _ when TypeSyntax.IsReference(value) => Join([$"{expression} is not null", .. Conditions(value, expression)]),
        _ => Join(Conditions(value, expression)),
    };

    private static string WhenPresent(ValueModel value, string expression, string local) => Conditions(value, local).ToList() switch
    {
        [] => "",
        [var only] => $"({expression} is not {{ }} {local} || {only})",
        var several => $"({expression} is not {{ }} {local} || ({Join(several)}))",
    };

    private static string Join(IEnumerable<string> conditions) => string.Join(" && ", conditions);

    private static IEnumerable<string> Conditions(ValueModel value, string expression)
    {
        string? own = value.Kind switch
        {
            ValueKind.Number => $"double.IsFinite({expression})",
            ValueKind.Enum => $"(uint){expression} < {EnumEmitter.Values(value)}.Length",
            ValueKind.IntegerEnum => $"Sys::Array.IndexOf({EnumEmitter.Values(value)}, (long){expression}) >= 0",
            ValueKind.Record => $"{expression}.IsProvenValid()",
            ValueKind.Json or ValueKind.Payload => $"Runtime::RecordChecks.IsShallow({expression})",
            ValueKind.List or ValueKind.Map when Term(value.Element!, "item", "value") is { Length: > 0 } term =>
                $"Runtime::RecordChecks.All({expression}, static item => {term})",
            _ => null,
        };
        return value.Checks.Select(check => Condition(check, value.Kind, expression)).Append(own).OfType<string>();
    }

    private static string Condition(Check check, ValueKind kind, string expression) => check switch
    {
        { Measure: Measure.Length, Operator: ">=", Operand: not "1" } =>
            $"Runtime::RecordChecks.HasMinLength({expression}, {check.Operand})",
        { Measure: Measure.Length } => $"{expression}.Length {check.Operator} {check.Operand}",
        { Measure: Measure.Count } => $"{expression}.Count {check.Operator} {check.Operand}",
        { Measure: Measure.JsonKind } => $"{expression}.ValueKind is {check.Operand}",
        _ => $"{expression}{(kind == ValueKind.UnixTime ? ".ToUnixTimeSeconds()" : "")} {check.Operator} {check.Operand}",
    };
}
