using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

internal sealed partial class FormulaWriter
{
    // What the members of a property pattern are members of.
    private string[]? _patternPath;

    private string? Switch(ISwitchExpressionOperation choice, Func<IOperation, string?> write)
    {
        if (choice.Arms is not [.., { Pattern: IDiscardPatternOperation, Guard: null } last])
        {
            return null;
        }

        var arms = choice.Arms.Take(choice.Arms.Length - 1)
            .Select(arm => (When: arm.Guard is null
                ? Match(choice.Value, arm.Pattern)
                : Terms.Of("And", Match(choice.Value, arm.Pattern), Value(arm.Guard)),
                Then: write(arm.Value)))
            .Reverse();
        return arms.Aggregate(write(last.Value), (otherwise, arm) => Terms.Of("Conditional", arm.When, arm.Then, otherwise));
    }

    private string? Match(IOperation input, IPatternOperation pattern)
    {
        bool isWholeRow = Path(input) is [] && !IsPlain(input.Type);
        string? isPresent = isWholeRow ? Terms.Constant(true) : Terms.IsPresent(Anything(input));
        bool keepsType = pattern.NarrowedType.WithoutNullable().Is(input.Type.WithoutNullable());
        return pattern switch
        {
            IDiscardPatternOperation => Terms.Constant(true),
            INegatedPatternOperation not => Terms.Of("Not", Match(input, not.Pattern)),
            IBinaryPatternOperation both => Terms.Of(
                both.OperatorKind == BinaryOperatorKind.And
                    ? "And"
                    : "Or", Match(input, both.LeftPattern), Match(input, both.RightPattern)),
            IConstantPatternOperation constant when constant.Value.IsNullConstant() => Terms.Of("Not", isPresent),
            IConstantPatternOperation constant => Compare(BinaryOperatorKind.Equals, Value(input), Value(constant.Value)),
            IRelationalPatternOperation relation => Compare(relation.OperatorKind, Value(input), Value(relation.Value)),
            ITypePatternOperation when keepsType => isPresent,
            IDeclarationPatternOperation named when keepsType =>
                Name(named.DeclaredSymbol, input, named.MatchesNull ? Terms.Constant(true) : isPresent),
            IRecursivePatternOperation { DeconstructionSubpatterns: [] } shape when keepsType =>
                Name(shape.DeclaredSymbol, input,
                    shape.PropertySubpatterns.Aggregate(isPresent, (all, part) => Terms.Of("And", all, MatchMember(input, part)))),
            _ => null,
        };
    }

    private string? MatchMember(IOperation owner, IPropertySubpatternOperation part)
    {
        (var outer, _patternPath) = (_patternPath, Path(owner));
        string? test = _patternPath is null ? null : Match(part.Member, part.Pattern);
        _patternPath = outer;
        return test;
    }

    private string? Name(ISymbol? variable, IOperation value, string? test)
    {
        if (variable is not null)
        {
            _variables[variable] = Value(value);
        }

        return test;
    }
}
