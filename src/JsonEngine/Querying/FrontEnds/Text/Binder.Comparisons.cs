using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

// Comparisons and searches, and how their two sides come to one type.
internal partial class Binder
{
    private Expr Compare(ComparisonKind kind, OperatorSyntax operation)
    {
        var (subject, other) = (Bind(operation.Operands[0]), operation.Operands[1]);
        var value = other is DurationSyntax span && (subject is Elapsed || IsAlwaysMissing(subject))
            ? Literal.Of(span.Value.TotalSeconds)
            : BindValue(other);
        var (left, right) = Comparable(subject, value, other.Place, isOrdering: kind != ComparisonKind.Equal);
        return kind == ComparisonKind.Equal ? Exprs.Equal(left, right) : Exprs.Compare(kind, context.Ordered(left), context.Ordered(right));
    }

    private Expr In(OperatorSyntax operation)
    {
        var operand = Scalar(operation.Operands[0]);
        var pairs = operation.Operands[1..].Select(member =>
            BindValue(member) is Literal constant && operand is not Literal { Value: not null }
                ? Comparable(operand, constant, member.Place)
                : throw member.Place.Error("'in' tests a column against constants"));

        // A column of epoch numbers may be tested against numbers and against times.
        return pairs.GroupBy(pair => pair.Left, pair => (Literal)pair.Right)
            .Select(members => Exprs.In(members.Key, members))
            .Aggregate((a, b) => new Or(a, b));
    }

    private Expr Search(TextMatchKind kind, OperatorSyntax operation)
    {
        var (subject, pattern) = (Bind(operation.Operands[0]), BindValue(operation.Operands[1]));
        if (kind == TextMatchKind.Contains && subject.Type == ColumnType.List && Fields.For(subject, "").Children is [{ Name: "" }])
        {
            var holds = subject is Element && pattern is not Literal
                ? throw operation.Operands[1].Place.Error("An array within an element is searched for a constant; --unnest the outer array")
                : Element.Within(subject, scope.Schema, (list, _) => HasElement((ColumnRef)list, pattern, operation.Operands[1].Place));
            return subject is Element ? new Coalesce(holds, Literal.Of(false)) : holds;
        }

        return IsAlwaysMissing(subject) || IsAlwaysMissing(pattern) ? Literal.Of(false)
            : !subject.Type.IsText() ? throw operation.Operands[0].Place.Error(
                $"{operation.Name} searches text, but {Advice.Describe(subject)}{Advice.ToFit(subject, Exprs.IsText)}")
            : pattern is Literal { Value: string text } ? new TextMatch(kind, subject, text, IgnoreCase: false)
            : throw operation.Operands[1].Place.Error($"{operation.Name} takes a text in single quotes");
    }

    private AnyElement HasElement(ColumnRef list, Expr wanted, Place place)
    {
        var (item, value) = Comparable(new ColumnRef(list.Column.Elements![0]), wanted, place);
        return new AnyElement(list, Exprs.Equal(item, value));
    }

    // The usual slip is a value with no quotes, or with double ones.
    private Expr BindValue(Syntax syntax) => syntax is NameSyntax name && UnknownNames is null && !Knows(name)
        ? throw name.Place.Error($"For a text, write '{name.Path}' in single quotes. {ColumnLookup.Unknown(scope.Named, name.Path)}")
        : Bind(syntax);

    private (Expr Left, Expr Right) Comparable(Expr left, Expr right, Place place, bool isOrdering = false)
    {
        if (left is Literal { Value: null } || right is Literal { Value: null })
        {
            return (left, right);
        }

        if (IsAlwaysMissing(left) || IsAlwaysMissing(right))
        {
            return IsAlwaysMissing(left) ? (Like(right), right) : (left, Like(left));
        }

        if ((IsTime(left) || IsTime(right)) && MayBeTime(left) && MayBeTime(right) && !StaysText(left, right) && !StaysText(right, left))
        {
            return (AsTime(left, place), AsTime(right, place));
        }

        return (left.Type.IsText() && right.Type.IsText()) || (left.Type.IsNumeric() && right.Type.IsNumeric())
            || (left.Type == ColumnType.Boolean && right.Type == ColumnType.Boolean)
                ? (left, right)
                : throw place.Error(
                    $"Cannot compare these: {Advice.Describe(left)} and {Advice.Describe(right)}{Advice.ToCompare(left, right)}");

        static Literal Like(Expr other) => new(other.Type, null);

        bool IsTime(Expr value) => value.Type == ColumnType.Time || (value is Literal { Value: string text } && TicksOf(text) is not null);

        static bool MayBeTime(Expr value) => value.Type == ColumnType.Time || value.Type.IsNumeric() || value.Type.IsText();

        // What is declared or made to be text is compared as text. A server cannot read times, but can tell whether texts are equal.
        bool StaysText(Expr value, Expr other) => other.Type.IsText() && value.Type.IsText()
            && (value is ToText or ChangeCase or ColumnRef { Column.Field.AllowedValues: not null }
                || (value is Literal && other is Literal && !IsTime(value))
                || (context.IsRemote && !isOrdering));
    }
}
