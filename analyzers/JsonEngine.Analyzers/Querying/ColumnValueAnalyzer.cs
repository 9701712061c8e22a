namespace JsonEngine.Analyzers;

/// <summary>Finds a column that is formatted or passed as an object. That compiles, as it does for any struct, and then throws.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ColumnValueAnalyzer() : JsonEngineAnalyzer(Rules.ColumnAsValue)
{
    private protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Analyze, OperationKind.Binary, OperationKind.Interpolation, OperationKind.Invocation);

    private static void Analyze(OperationAnalysisContext context)
    {
        IOperation[] operands = context.Operation switch
        {
            IInterpolationOperation hole => [hole.Expression],
            IBinaryOperation { Type.SpecialType: SpecialType.System_String } concatenation =>
                [concatenation.LeftOperand, concatenation.RightOperand],
            IInvocationOperation { Type.SpecialType: not SpecialType.None, TargetMethod.Name: "ToString" or "Equals" or "GetHashCode" } call =>
                [call.Instance ?? call.Arguments.FirstOrDefault()?.Value ?? call],
            _ => [],
        };
        foreach (IOperation operand in operands)
        {
            if (operand.Unwrap() is { Type: { IsValueType: true } type } column && type.IsInCore()
                && (type.Name == "ListColumn" || type.Interfaces.Any(contract => contract.IsCore("IColumn"))))
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.ColumnAsValue, column.Syntax.GetLocation(), column.Syntax));
            }
        }
    }
}
