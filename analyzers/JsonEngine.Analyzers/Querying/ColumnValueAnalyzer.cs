using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.Analyzers;

/// <summary>
/// Finds a column in a pattern, in text or as an object. That compiles, as it does for any struct, and never sees a row's value.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ColumnValueAnalyzer() : JsonEngineAnalyzer(Rules.ColumnAsValue)
{
    private protected override void Register(CompilationStartAnalysisContext context) => context.RegisterOperationAction(
        Analyze,
        OperationKind.PropertyReference, OperationKind.ParameterReference, OperationKind.LocalReference, OperationKind.Invocation,
        OperationKind.Binary, OperationKind.Unary, OperationKind.Conditional, OperationKind.Tuple, OperationKind.AnonymousObjectCreation);

    private static void Analyze(OperationAnalysisContext context)
    {
        if (context.Operation is { Type.SpecialType: SpecialType.None } column && HandleUses.IsMisused(column))
        {
            context.ReportDiagnostic(column.Type.IsHandle() && Equivalent(column) is var (whole, replacement)
                ? Diagnostic.Create(Rules.ColumnAsValue, whole.GetLocation(), FixHints.Replace(replacement), column.Syntax)
                : Diagnostic.Create(Rules.ColumnAsValue, column.Syntax.GetLocation(), column.Syntax));
        }
    }

    /// <summary>The test that a column is part of, and the same with operators.</summary>
    private static (SyntaxNode Whole, string Replacement)? Equivalent(IOperation column)
    {
        var user = column.Parent is IConversionOperation { IsImplicit: true } boxing ? boxing.Parent : column.Parent;
        string? replacement = user switch
        {
            IIsPatternOperation { Pattern: IRecursivePatternOperation { PropertySubpatterns: [], DeclaredSymbol: null } }
                or IIsTypeOperation { TypeOperand.SpecialType: SpecialType.System_Object } => $"{column.Syntax} != null",
            IIsTypeOperation test when ValueTypeOf(column.Type!) == test.TypeOperand.SpecialType => $"{column.Syntax} != null",
            IArgumentOperation
            {
                Parent: IInvocationOperation { TargetMethod.Name: "Equals", Instance: null, Arguments: [var left, var right] },
            }
                when !right.Value.Bare().Type.IsHandle() || right.Value.Bare() == column => $"{left.Syntax} == {right.Syntax}",
            IArgumentOperation { Parent: IInvocationOperation { TargetMethod.Name: "ReferenceEquals", Arguments: [_, var other] } }
                when other.Value.IsNullConstant() => $"{column.Syntax} == null",
            IInvocationOperation { TargetMethod.Name: "Equals", Arguments: [var other] } => $"{column.Syntax} == {other.Syntax}",
            _ => null,
        };
        var whole = (user is IArgumentOperation ? user.Parent : user)?.Syntax;
        return replacement is null ? null
            : (whole!, whole!.Parent is PrefixUnaryExpressionSyntax or MemberAccessExpressionSyntax ? $"({replacement})" : replacement);
    }

    private static SpecialType? ValueTypeOf(ITypeSymbol handle) => handle.Name switch
    {
        "TextColumn" => SpecialType.System_String,
        "IntegerColumn" => SpecialType.System_Int64,
        "NumberColumn" => SpecialType.System_Double,
        "Condition" => SpecialType.System_Boolean,
        _ => null,
    };
}
