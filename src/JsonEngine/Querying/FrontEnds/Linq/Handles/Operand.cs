using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Handles;

/// <summary>
/// What a handle holds: an expression, and what C# would know of its static type. A <c>default</c> handle has no expression.
/// </summary>
/// <param name="Value">The expression.</param>
/// <param name="IsRequired">Whether the type is not nullable, so that its <c>default</c> is zero and not null.</param>
/// <param name="IsSingle">Whether the type is <c>float</c>.</param>
internal readonly record struct Operand(Expr? Value, bool IsRequired = false, bool IsSingle = false)
{
    // A float holds every whole number up to this.
    private const double ExactInSingle = 1 << 24;

    private bool IsWhole => Value?.Type == ColumnType.Integer;

    public static implicit operator Operand(Expr value) => new(value);

    public static Operand Of(Literal constant) => new(constant, IsRequired: constant.Value is not null);

    public static Condition Compare(ComparisonKind kind, Operand left, Operand right)
    {
        (left, right) = (left.OrDefaultOf(right), right.OrDefaultOf(left));
        return new(Exprs.Compare(kind, left.ComparedWith(right), right.ComparedWith(left)));
    }

    public static Operand Calculate(ArithmeticKind kind, Operand left, Operand right, ColumnType type)
    {
        Expr first = left.Use(type), second = right.Use(type);
        bool isRequired = left.IsRequired && right.IsRequired;
        return (left.IsSingle || right.IsSingle) && (left.IsSingle || left.IsWhole) && (right.IsSingle || right.IsWhole)
            ? new(new ToSingle(new Arithmetic(type, kind, ToSingle.Of(first), ToSingle.Of(second))), isRequired, IsSingle: true)
            : new(new Arithmetic(type, kind, first, second), isRequired);
    }

    /// <summary>The expression, which now counts as used. That of a <c>default</c> handle is a null of the given type.</summary>
    public Expr Use(ColumnType type) => Value is null ? new Literal(type, null) : HandleRun.NoteUse(Value);

    public Operand OrDefaultOf(Operand other) => Value is not null || other.Value is not { Type: var type } ? this
        : new(new Literal(type, !other.IsRequired ? null : type == ColumnType.Number ? 0.0 : (object)0L), other.IsRequired);

    private Expr ComparedWith(Operand other)
    {
        var value = Use(ColumnType.Integer);
        bool isExact = other.Value is Literal { Value: double limit } && Math.Abs(limit) < ExactInSingle;
        return IsWhole && other.IsSingle && !isExact ? ToSingle.Of(value) : value;
    }
}
