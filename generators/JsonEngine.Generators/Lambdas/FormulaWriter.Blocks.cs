using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

// A body of declarations, ifs and returns is one formula, with each variable written out where it is used.
internal sealed partial class FormulaWriter
{
    // Variables that use each other could double it again and again.
    private const int LongestTerm = 20_000;

    /// <summary>The formula of a lambda with statements.</summary>
    public string? Body(IOperation body) => Statements([body], value => Value(value) ?? Decimal(value));

    private string? Statements(IOperation[] statements, Func<IOperation, string?> write) => statements switch
    {
        [IReturnOperation { Kind: OperationKind.Return, ReturnedValue: { } value }, ..] => write(value),
        [IBlockOperation block, ..] => Statements([.. block.Operations, .. statements.Skip(1)], write),
        [IConditionalOperation { Type: null } choice, ..] => Terms.Of(
            "Conditional",
            Value(choice.Condition),
            Statements([choice.WhenTrue], write),
            Statements([.. choice.WhenFalse is { } otherwise ? [otherwise] : Array.Empty<IOperation>(), .. statements.Skip(1)], write)),
        [IVariableDeclarationGroupOperation group, ..] when group.Declarations.SelectMany(all => all.Declarators).All(Declare) =>
            Statements([.. statements.Skip(1)], write),
        _ => null,
    } is { Length: <= LongestTerm } term ? term : null;

    // C# computes a variable even if it goes unused. Nothing can assign it later, since no assignment has a formula.
    private bool Declare(IVariableDeclaratorOperation variable) => variable is { Symbol.IsRef: false, Initializer.Value: { } value }
        && (_variables[variable.Symbol] = Value(value) ?? Decimal(value)) is { Length: <= LongestTerm } term && !Terms.MayThrow(term);
}
