using System.Text;
using JsonEngine.Validation;

namespace JsonEngine.Analyzers;

/// <summary>Finds a constant that breaks <c>x-references</c>, such as a winner that is not among the candidates.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class EventReferenceAnalyzer() : JsonEngineAnalyzer(Rules.BrokenReference)
{
    private protected override void Register(CompilationStartAnalysisContext context)
    {
        var schemas = new Schemas();
        context.RegisterOperationAction(operation => Analyze(operation, schemas), OperationKind.ObjectCreation, OperationKind.With);
    }

    private static void Analyze(OperationAnalysisContext context, Schemas schemas)
    {
        foreach (ValueReference reference in schemas.Compile(context.Operation.Type?.Constraints())?.Objects?.References ?? [])
        {
            List<IOperation?> targets = [.. Select(context.Operation, reference.To, 0)];
            List<string?> allowed = [.. targets.Select(target => target is null ? null : ConstantJson.OfScalar(target))];
            if (allowed.Contains(null))
            {
                continue;
            }

            foreach (IOperation value in Select(context.Operation, reference.From, 0).OfType<IOperation>())
            {
                if (ConstantJson.OfScalar(value) is { } json && !allowed.Contains(json)
                    && !Templates.IsCompleted(context.Operation, property: null))
                {
                    context.ReportDiagnostic(Diagnostic.Create(
                        Rules.BrokenReference,
                        value.Syntax.GetLocation(),
                        FixHints.Replace(
                            targets.Select(target => target!.Syntax.ToString()).Where(text => !text.Contains("\n")).Distinct()),
                        json,
                        reference.Target,
                        allowed.Count == 0 ? "none" : string.Join(", ", allowed.Distinct())));
                }
            }
        }
    }

    /// <summary>The expressions that a pointer leads to, with null for each place where the way is only known at run time.</summary>
    private static IEnumerable<IOperation?> Select(IOperation? value, byte[][] path, int depth)
    {
        if (value is null || depth == path.Length)
        {
            return [value];
        }

        string segment = Encoding.UTF8.GetString(path[depth]);
        if (segment == "*")
        {
            return value.AsItems()?.SelectMany(item => Select(item, path, depth + 1)) ?? [null];
        }

        (IPropertySymbol? property, IOperation? next) = value.AssignedProperties()
            .FirstOrDefault(assigned => assigned.Property.JsonName() == segment);
        return next?.AsItems() is not null && next.MayGrow(property) ? [null] : Select(next, path, depth + 1);
    }
}
