using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.Analyzers;

/// <summary>
/// Finds where C# quietly chose LINQ to Objects because no columnar method fits. The answer is right, but every row is
/// turned into a record to get it.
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
        if (!wantsRecords && (IsRowSet(source.Type) ? WhyOffRowSet(call, source.Type!) : WhyOffProjection(method, source)) is { } reason)
        {
            SyntaxNode place = call.Syntax is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access }
                ? access.Name
                : call.Syntax;
            context.ReportDiagnostic(Diagnostic.Create(Rules.LeavesColumnarPath, place.GetLocation(), method.Name, reason));
        }
    }

    private static bool IsRowSet(ITypeSymbol? type) => type.Lineage().Any(ancestor => ancestor.IsCore("RowSet"));

    private static string? WhyOffRowSet(IInvocationOperation call, ITypeSymbol rowSet)
    {
        string name = call.TargetMethod.Name;
        bool isGroup = rowSet.IsCore("Group");
        if (call.Arguments.FirstOrDefault(argument => argument.Parameter?.Type.TypeKind == TypeKind.Delegate) is not { } function)
        {
            // On a query, an operator with no lambda (Single, Chunk, Concat) only passes on the records that were asked for.
            return isGroup ? $"a group has no columnar {name}" : null;
        }

        List<IMethodSymbol> columnar = [.. rowSet.Lineage().SelectMany(type => type.GetMembers(name)).OfType<IMethodSymbol>()];
        if (!columnar.Exists(method => method.Parameters.Length == call.Arguments.Length - 1))
        {
            return $"a {(isGroup ? "group" : "query")} has no columnar {name}{(columnar.Count > 0 ? " with these arguments" : "")}{AdviceFor(name)}";
        }

        if (function.Value is not IDelegateCreationOperation { Target: IAnonymousFunctionOperation lambda })
        {
            return $"'{Excerpt(function.Value)}' takes a record rather than columns";
        }

        return lambda.Symbol.Parameters is not [var row] ? "columns have no row index"
            : ColumnarForms.FindInexpressible(lambda.Body, row) is { } part ? $"columns cannot express '{Excerpt(part)}'"
            : "its lambda does not compile over columns";
    }

    private static string? WhyOffProjection(IMethodSymbol method, IOperation source) =>
        source is IInvocationOperation { TargetMethod: { Name: "Select" } select } && select.ContainingType.IsCore("Query")
        && method.Name is "Sum" or "Average" or "Min" or "Max" or "Count" or "LongCount" or "Percentile" or "GroupBy"
            ? $"it follows Select, which makes a value for every row (call {method.Name} on the query itself)"
            : null;

    private static string AdviceFor(string method) => method switch
    {
        "MinBy" or "MaxBy" => " (Min and Max give the value itself)",
        "CountBy" or "AggregateBy" or "DistinctBy" => " (a query has GroupBy)",
        "Single" or "SingleOrDefault" or "Last" or "LastOrDefault" => " (filter with Where first)",
        _ => "",
    };

    private static string Excerpt(IOperation operation)
    {
        string text = operation.Syntax.WithoutTrivia().NormalizeWhitespace(eol: " ").ToString();
        return text.Length <= 80 ? text : text[..80] + "...";
    }
}
