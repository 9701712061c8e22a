using JsonEngine.CompilerServices;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// A query that can be made again. The clauses of query syntax cannot be intercepted, so the facts of their lambdas come late, with the
/// call that takes their result.
/// </summary>
internal interface IRemakable
{
    /// <summary>The same query, of the same type, with facts for its last lambdas.</summary>
    object Remade(LambdaFacts[] known);
}
