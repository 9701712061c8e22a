using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.Analyzers;

/// <summary>
/// Finds a query condition in <c>if</c>, <c>?:</c>, a loop or a <c>when</c> clause. It has <c>operator true</c> only so that
/// <c>&amp;&amp;</c> and <c>||</c> compile, and would take the same branch for every row.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ConditionAnalyzer() : JsonEngineAnalyzer(Rules.ConditionAsBoolean)
{
    private protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Analyze, OperationKind.Unary);

    private static void Analyze(OperationAnalysisContext context)
    {
        if (context.Operation is IUnaryOperation { OperatorKind: UnaryOperatorKind.True } test
            && test.OperatorMethod?.ContainingType.IsCore("Condition") == true)
        {
            // A choice between two conditions is itself a condition, so it is reported whole, with its equivalent.
            context.ReportDiagnostic(
                test.Parent is IConditionalOperation { Syntax: ConditionalExpressionSyntax syntax } choice
                    && choice.Type.IsCore("Condition")
                    ? Diagnostic.Create(Rules.ConditionAsBoolean, syntax.GetLocation(), FixHints.Replace(AsLogic(syntax)))
                    : Diagnostic.Create(Rules.ConditionAsBoolean, test.Syntax.GetLocation()));
        }
    }

    private static string AsLogic(ConditionalExpressionSyntax choice) =>
        $"({Term(choice.Condition)} && {Term(choice.WhenTrue)}) || ({Negation(choice.Condition)} && {Term(choice.WhenFalse)})";

    private static string Term(ExpressionSyntax term) =>
        term.Kind() is SyntaxKind.LogicalOrExpression or SyntaxKind.CoalesceExpression or SyntaxKind.ConditionalExpression
            ? $"({OneLine(term)})"
            : OneLine(term);

    private static string Negation(ExpressionSyntax term) => term is BinaryExpressionSyntax ? $"!({OneLine(term)})" : $"!{OneLine(term)}";

    private static string OneLine(ExpressionSyntax expression) => expression.WithoutTrivia().NormalizeWhitespace(eol: " ").ToString();
}
