using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.Analyzers;

/// <summary>
/// Finds where C# chose LINQ to Objects and no interceptor can bring the call back to the columns. The answer is right, but every row is
/// turned into a whole record to get it.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ColumnarPathAnalyzer() : JsonEngineAnalyzer(Rules.LeavesColumnarPath)
{
    private protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Analyze, OperationKind.Invocation);

    private static void Analyze(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (call is not
            {
                TargetMethod: { IsExtensionMethod: true, ContainingType.Name: "Enumerable" or "EnumerableStatistics" } method,
                Arguments: [{ Value: IConversionOperation { IsImplicit: true, Operand: var source } }, ..],
            })
        {
            return;
        }

        // These ask for the records themselves.
        bool wantsRecords = method.Name == "AsEnumerable" || method.Name.StartsWith("To", StringComparison.Ordinal);
        if (!wantsRecords && source.Type.IsRowSet() && Why(call, source.Type.IsGroup()) is { } reason)
        {
            SyntaxNode place = call.Syntax is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access }
                ? access.Name
                : call.Syntax;
            context.ReportDiagnostic(Diagnostic.Create(Rules.LeavesColumnarPath, place.GetLocation(), method.Name, reason));
        }
    }

    private static string? Why(IInvocationOperation call, bool isGroup)
    {
        var linq = new EnumerableCall(call);
        if (!call.TargetMethod.IsPercentile()
            && (linq.Rerouting == Rerouting.None || (isGroup && linq.Method.Name is "Reverse" or "Except" or "Intersect" or "Union")))
        {
            // On a query, an operator with no lambda (Chunk, Concat) only passes on the records that were asked for.
            bool takesLambda = call.Arguments.Any(argument => argument.Parameter?.Type.TypeKind == TypeKind.Delegate);
            return isGroup || takesLambda
                ? $"a {(isGroup ? "group" : "query")} has no columnar {call.TargetMethod.Name} with these arguments"
                : null;
        }

        if (linq.Rerouting == Rerouting.Fold && new ColumnReads().Add(linq.Step, position: 1).Escapes)
        {
            return "its lambda uses the whole record";
        }

        return EnumerableCall.CanBeIntercepted(call)
            ? linq.Lambdas.Select(position => WhyOfLambda(linq, position)).FirstOrDefault(reason => reason is not null)
            : "only method syntax can run this expression on columns";
    }

    private static string? WhyOfLambda(EnumerableCall linq, int position)
    {
        if (linq.LambdaAt(position) is not { } lambda)
        {
            return $"the compiler cannot see what '{Excerpts.Of(linq.Argument(position))}' reads";
        }

        // An operator that passes records on needs them whole, unless its lambda can go into the plan.
        bool passesRecordsOn = linq.Rerouting is Rerouting.Step or Rerouting.Pick
            && !linq.Method.Name.StartsWith("Select", StringComparison.Ordinal);
        return passesRecordsOn && Effects.Of(lambda) is { Purity: not Purity.Pure } effects
            ? $"'{Excerpts.Of(effects.Cause ?? linq.Argument(position))}' "
                + $"{(effects.Purity == Purity.Unknown ? "may have" : "has")} a side effect"
            : new ColumnReads().Add(lambda).Escapes ? "its lambda uses the whole record"
            : null;
    }
}
