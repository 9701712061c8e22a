using System.Collections.Immutable;
using System.Globalization;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Handles;

/// <summary>Looks for a column's values in a collection, as the collection's own <c>Contains</c> would.</summary>
internal static class Membership
{
    public static Condition Of<T>(IEnumerable<T> values, Expr column, Func<T, Literal> literal, Func<object, (bool Fits, T Value)> convert)
    {
        ArgumentNullException.ThrowIfNull(values);
        var listed = values.Select(literal).ToList();
        if (!MayHaveComparer(values))
        {
            return new(Exprs.In(column, listed));
        }

        Expr test = new ValueTest(column, new Lookup<T>(values, convert) { Listed = listed });
        return new(listed.Exists(value => value.Value is null) ? new Or(test, new IsNull(column)) : test);
    }

    private static bool MayHaveComparer<T>(IEnumerable<T> values) => values switch
    {
        HashSet<T> set => set.Comparer != EqualityComparer<T>.Default && !ReferenceEquals(set.Comparer, StringComparer.Ordinal),
        T[] or List<T> or ImmutableArray<T> => false,
        IReadOnlySet<T> or ISet<T> => true,

        // The keys of a dictionary do not tell how they compare.
        _ => values is ICollection<T> and not IList<T> && typeof(T) == typeof(string),
    };

    private sealed record Lookup<T>(IEnumerable<T> Values, Func<object, (bool Fits, T Value)> Convert) : IValueTest
    {
        public required List<Literal> Listed { get; init; }

        public bool Holds(object value) =>
            Convert(value) is (true, var item) && (Values is IReadOnlySet<T> set ? set.Contains(item) : Values.Contains(item));

        // A server can only be given the list. That will do if other spellings of the members are not members too.
        public Expr? AsPlan(Expr operand)
        {
            var members = Listed.Select(member => member.Value).OfType<string>().ToHashSet();
            var others =
                members.SelectMany(text => (string[])[text.ToUpperInvariant(), text.ToLowerInvariant(), $" {text}", $"{text}\u00AD"]);
            return others.Any(text => !members.Contains(text) && Holds(text))
                ? null
                : Exprs.In(operand, Listed.Where(member => member.Value is not null));
        }

        public bool Equals(Lookup<T>? other) => ReferenceEquals(Values, other?.Values) && Listed.SequenceEqual(other.Listed);

        public override int GetHashCode() => Listed.Count;

        public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"in a collection of {Listed.Count}");
    }
}
