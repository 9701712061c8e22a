using JsonEngine.Lambdas;

namespace JsonEngine.Analyzers;

/// <summary>Finds a side effect in a lambda that a query does not call once for each item.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SideEffectAnalyzer() : JsonEngineAnalyzer(Rules.SideEffect)
{
    private protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Analyze, OperationKind.Invocation);

    private static void Analyze(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!call.TargetMethod.IsInCore() || !call.TargetMethod.ContainingType.IsQuery())
        {
            return;
        }

        foreach (var argument in call.Arguments)
        {
            if (argument.Parameter?.Type is INamedTypeSymbol { Name: "Func", TypeArguments: [var input, _] }
                && !IsCalledExactly(call, input)
                && Callable.Of(argument.Value) is { } lambda && Effects.Of(lambda) is { Purity: Purity.HasEffects, Cause: { } cause })
            {
                var place = argument.Syntax.Contains(cause.Syntax) || call.IsImplicit ? cause.Syntax : argument.Syntax;
                context.ReportDiagnostic(Diagnostic.Create(Rules.SideEffect, place.GetLocation(), Excerpts.Of(cause)));
            }
        }
    }

    // An intercepted operator knows of the effect. One of query syntax takes its keys and its groups' lambdas to be pure.
    private static bool IsCalledExactly(IInvocationOperation call, ITypeSymbol input) => !input.IsHandle()
        && (EnumerableCall.CanBeIntercepted(call)
            || (!input.IsGroup() && call.TargetMethod.Name is "Select" or "Where" or "OrderBy" or "OrderByDescending"));
}
