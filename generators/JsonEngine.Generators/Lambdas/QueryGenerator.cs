using JsonEngine.Generators.Emit;
using JsonEngine.Generators.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

/// <summary>
/// Intercepts the operators of queries, to tell them what their lambdas read and whether those are pure. No type changes, so an editor
/// has no need of this output and does not run it.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class QueryGenerator : IIncrementalGenerator
{
    private static readonly HashSet<string> NamesWithoutLambda =
    [
        "AsAsyncEnumerable", "AsEnumerable", "Average", "Contains", "Count", "Distinct", "ElementAt", "ElementAtOrDefault", "Except",
        "Explain", "First", "FirstOrDefault", "Intersect", "Last", "LastOrDefault", "LongCount", "Max", "Min", "Order", "OrderDescending",
        "Reverse", "Single", "SingleOrDefault", "Skip", "Sum", "Take", "TakeLast", "ToArray", "ToHashSet", "ToList", "ToListAsync", "Union",
    ];

    private static readonly HashSet<string> NamesWithLambda =
    [
        "Aggregate", "AggregateBy", "All", "Any", "ApproximateCountDistinct", "ApproximatePercentile", "CountBy", "CountDistinct",
        "DistinctBy", "GroupBy", "GroupByTime", "GroupJoin", "Join", "LeftJoin", "MaxBy", "MinBy", "OrderBy", "OrderByDescending",
        "Percentile", "Select", "SelectMany", "StandardDeviation", "Summarize", "SummarizeAsync", "ThenBy", "ThenByDescending",
        "ToDictionary", "ToLookup", "Where",
    ];

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var isAllowed = context.ParseOptionsProvider.Select((options, _) =>
            options.Features.TryGetValue("InterceptorsNamespaces", out string? names) && names.Contains(InterceptorEmitter.Namespace));
        context.RegisterImplementationSourceOutput(
            context.CompilationProvider.Combine(SchemaGenerator.ProjectOf(context)).Combine(isAllowed),
            (output, input) =>
            {
                // The core's own queries are written for the plan.
                var ((compilation, project), allowed) = input;
                if (allowed && compilation.ReferencedAssemblyNames.Any(assembly => assembly.Name == "JsonEngine"))
                {
                    Emit(compilation, project, output);
                }
            });
    }

    private static void Emit(Compilation compilation, ProjectModel project, SourceProductionContext output)
    {
        var files = compilation.SyntaxTrees
            .Select(tree =>
                tree.GetRoot(output.CancellationToken).DescendantNodes().OfType<InvocationExpressionSyntax>().Where(MayBeOperator).ToList())
            .Where(calls => calls.Count > 0)
            .ToList();
        if (files.Count == 0)
        {
            return;
        }

        // One generator does not see another's output, and the lambdas are written over the types of the project's schemas.
        List<SyntaxTree> generated = [];
        var options = (CSharpParseOptions)files[0][0].SyntaxTree.Options;
        foreach (var file in project.Files)
        {
            FileEmitter.Emit(file, (name, text) => generated.Add(CSharpSyntaxTree.ParseText(text, options, name)));
        }

        compilation = generated.Count == 0 ? compilation : compilation.AddSyntaxTrees(generated);
        var code = new InterceptorEmitter();
        foreach (var calls in files)
        {
            var model = compilation.GetSemanticModel(calls[0].SyntaxTree);
            foreach (var syntax in calls)
            {
                if (model.GetOperation(syntax, output.CancellationToken) is IInvocationOperation call
                    && Interception.Of(call) is { } interception
                    && model.GetInterceptableLocation(syntax, output.CancellationToken) is { } location)
                {
                    code.Add(interception, location);
                }
            }
        }

        if (code.Count > 0)
        {
            output.AddSource("Queries.g.cs", code.ToString());
        }
    }

    private static bool MayBeOperator(InvocationExpressionSyntax call) =>
        ((call.Expression as MemberAccessExpressionSyntax)?.Name ?? (call.Expression as MemberBindingExpressionSyntax)?.Name)
            is { Identifier.ValueText: var name }
        && (NamesWithoutLambda.Contains(name) || (call.ArgumentList.Arguments.Count > 0 && NamesWithLambda.Contains(name)));
}
