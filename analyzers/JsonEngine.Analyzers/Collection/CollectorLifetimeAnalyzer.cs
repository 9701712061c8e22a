namespace JsonEngine.Analyzers;

/// <summary>Finds a collector that is never disposed, and a flush that is never awaited.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CollectorLifetimeAnalyzer() : JsonEngineAnalyzer(Rules.CollectorNotDisposed, Rules.FlushNotAwaited)
{
    private const string Collector = "DataCollector";

    private protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Analyze, OperationKind.Invocation);

    private static void Analyze(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!call.TargetMethod.ContainingType.IsCore(Collector))
        {
            return;
        }

        if (call.TargetMethod.IsStatic && call.Type.IsCore(Collector) && IsLeaked(call))
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.CollectorNotDisposed, call.Syntax.GetLocation()));
        }
        else if (call.Type?.Name is "Task" or "ValueTask" && IsDropped(call))
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.FlushNotAwaited, call.Syntax.GetLocation(), call.TargetMethod.Name));
        }
    }

    private static bool IsLeaked(IOperation collector) => collector.InitializedLocal() is { } local
        ? !local.IsUsing && collector.UsesOf(local).All(KeepsOpen)
        : KeepsOpen(collector);

    /// <summary>Whether a use neither disposes the collector nor hands it to other code, which might.</summary>
    private static bool KeepsOpen(IOperation use) => use.Consumer() switch
    {
        IInvocationOperation call => call.TargetMethod.Name is not ("Dispose" or "DisposeAsync"),
        IPropertyReferenceOperation or IExpressionStatementOperation => true,
        _ => false,
    };

    // An assignment to the discard says that the result is dropped on purpose.
    private static bool IsDropped(IOperation task) => task.Consumer() switch
    {
        IExpressionStatementOperation => true,
        IConditionalAccessOperation access => access.WhenNotNull == task && IsDropped(access),
        IInvocationOperation { TargetMethod.Name: "ConfigureAwait" or "AsTask" } wrapper => IsDropped(wrapper),
        _ => task.InitializedLocal() is { Name: not "_" } local && !task.UsesOf(local).Any(),
    };
}
