using static JsonEngine.Analyzers.OperationShapes;

namespace JsonEngine.Analyzers;

/// <summary>Checks constant percentiles, in queries and in the aggregator's options.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PercentileAnalyzer() : JsonEngineAnalyzer(Rules.PercentileOutOfRange, Rules.PercentileAsFraction)
{
    private protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Analyze, OperationKind.Argument, OperationKind.SimpleAssignment);

    private static void Analyze(OperationAnalysisContext context)
    {
        (ISymbol? target, IOperation? value) = context.Operation switch
        {
            IArgumentOperation argument => (argument.Parameter, argument.Value),
            ISimpleAssignmentOperation { Target: IPropertyReferenceOperation reference } assignment =>
                (reference.Property, assignment.Value),
            _ => default((ISymbol?, IOperation?)),
        };
        if (value is not null && target is { Name: "percentile" or "percentiles" or "ComputePercentiles" } && target.IsInCore())
        {
            foreach (IOperation item in value.AsItems() ?? [value])
            {
                Check(context, item);
            }
        }
    }

    private static void Check(OperationAnalysisContext context, IOperation value)
    {
        switch (value.AsNumber())
        {
            case double percentile and not (>= 0 and <= 100):
                context.ReportDiagnostic(Diagnostic.Create(Rules.PercentileOutOfRange, value.Syntax.GetLocation(), Show(percentile)));
                break;

            // Below a half, as in 0.1, the low tail is a plausible wish.
            case double fraction and >= 0.5 and < 1:
                string meant = Show((double)((decimal)fraction * 100));
                context.ReportDiagnostic(
                    Diagnostic.Create(
                        Rules.PercentileAsFraction, value.Syntax.GetLocation(), FixHints.Replace(meant), Show(fraction), meant));
                break;
        }
    }
}
