using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

// Times and spans are computed as ticks. A store's times are in UTC.
internal sealed partial class FormulaWriter
{
    private static bool IsSpan(ITypeSymbol? type) => type.WithoutNullable().IsSystem("TimeSpan");

    private static long? TicksPer(string unit) => unit switch
    {
        "Days" => TimeSpan.TicksPerDay,
        "Hours" => TimeSpan.TicksPerHour,
        "Minutes" => TimeSpan.TicksPerMinute,
        "Seconds" => TimeSpan.TicksPerSecond,
        "Milliseconds" => TimeSpan.TicksPerMillisecond,
        _ => null,
    };

    // Ticks are never negative, so dividing them rounds down.
    private string? SinceEpoch(IOperation time, long unit) => Terms.Of(
        "Subtract",
        Terms.Of("Divide", Terms.Of("Ticks", Value(time)), Terms.Constant(unit)),
        Terms.Constant(new DateTime(1970, 1, 1).Ticks / unit));

    private string? TimePart(string name, IOperation owner) => (name, owner.Type.IsSystem("DateTimeOffset")) switch
    {
        ("Ticks" or "UtcTicks", true) => Terms.Of("Ticks", Value(owner)),
        ("Second", true) => Terms.Of("Divide", Within(owner, TimeSpan.TicksPerMinute), Terms.Constant(TimeSpan.TicksPerSecond)),
        _ when !owner.Type.IsSystem("TimeSpan") => null,
        ("Ticks", _) => Span(owner),
        ("Days", _) => Terms.Of("Divide", Span(owner), Terms.Constant(TimeSpan.TicksPerDay)),
        _ when name.StartsWith("Total", StringComparison.Ordinal) && TicksPer(name.Substring("Total".Length)) is { } unit =>
            Terms.Of("Divide", Terms.Of("ToNumber", Span(owner)), Terms.Constant((double)unit)),
        _ => null,
    };

    private string? Within(IOperation time, long period) => Terms.Of("Remainder", Terms.Of("Ticks", Value(time)), Terms.Constant(period));

    private string? Span(IOperation value) => value.Bare() switch
    {
        IPropertyReferenceOperation { Property.Name: "TimeOfDay", Instance: { } time } when time.Type.IsSystem("DateTimeOffset") =>
            Within(time, TimeSpan.TicksPerDay),
        IPropertyReferenceOperation { Property.Name: "Value", Instance: { } span } when IsNullable(span.Type) =>
            Terms.Of("Value", Span(span)),
        IBinaryOperation { OperatorKind: BinaryOperatorKind.Subtract } difference
            when difference.RightOperand.Type.WithoutNullable().IsSystem("DateTimeOffset") =>
            Terms.Of("Subtract", Terms.Of("Ticks", Value(difference.LeftOperand)), Terms.Of("Ticks", Value(difference.RightOperand))),
        IFieldReferenceOperation { Field.Name: "Zero" } zero when IsSpan(zero.Field.ContainingType) => Terms.Constant(0L),
        IInvocationOperation { TargetMethod: var method, Arguments: [{ Value: var count }] } when IsSpan(method.ContainingType)
            && method.Name.StartsWith("From", StringComparison.Ordinal) && TicksPer(method.Name.Substring("From".Length)) is { } unit
            && count.Bare().ConstantValue.Value is int whole and > -1_000_000 and < 1_000_000 => Terms.Constant(whole * unit),
        IObjectCreationOperation { Arguments: [_, _, _] parts } when parts.All(part => part.Value.ConstantValue.Value is >= 0 and < 100) =>
            Terms.Constant(parts.Sum(part =>
                (int)part.Value.ConstantValue.Value! * TicksPer(((string[])["Hours", "Minutes", "Seconds"])[part.Parameter!.Ordinal]))),
        _ => null,
    };
}
