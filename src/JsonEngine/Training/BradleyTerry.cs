using System.Numerics.Tensors;

namespace JsonEngine.Training;

/// <summary>
/// Fits a strength to each engine such that i beats j with probability s(i) / (s(i) + s(j)). Every pair that has met is given one more tie,
/// which keeps the strength of an unbeaten or winless engine finite and fades as results accumulate.
/// </summary>
internal sealed class BradleyTerry
{
    private const int MaxRounds = 10_000;
    private const double Tolerance = 1e-12;

    // The rating points for a factor of e in strength.
    private static readonly double Elo = 400 / Math.Log(10);

    // Sorted, so that the fit does not depend on the order of the results.
    private readonly SortedDictionary<string, Player> _players = new(StringComparer.Ordinal);

    /// <summary>Records that the first engine took 1 point from the second, or 0.5 in a tie.</summary>
    public void Add(string first, string second, double points)
    {
        Player a = PlayerOf(first), b = PlayerOf(second);
        a.PointsFrom[second] = a.PointsFrom.GetValueOrDefault(second, 0.5) + points;
        b.PointsFrom[first] = b.PointsFrom.GetValueOrDefault(first, 0.5) + 1 - points;
    }

    /// <summary>
    /// Returns ratings on the Elo scale, with a mean of 1000 in each group of linked engines. The groups are numbered from 1, the
    /// largest first.
    /// </summary>
    public Dictionary<string, (double Rating, double StandardError, int Group)> Fit()
    {
        for (int round = 0; round < MaxRounds && Improve() > Tolerance; round++)
        {
        }

        List<List<string>> groups = [];
        HashSet<string> placed = [];
        foreach (string engine in _players.Keys.Where(engine => !placed.Contains(engine)))
        {
            groups.Add(LinkedTo(engine));
            placed.UnionWith(groups[^1]);
        }

        Dictionary<string, (double, double, int)> ratings = [];
        foreach (var (number, group) in groups.OrderByDescending(group => group.Count).Index())
        {
            double mean = group.Average(member => Math.Log(_players[member].Strength));
            foreach (var (member, variance) in group.Zip(Variances(group)))
            {
                ratings[member] = (1000 + (Elo * (Math.Log(_players[member].Strength) - mean)), Elo * Math.Sqrt(variance), number + 1);
            }
        }

        return ratings;
    }

    // Of each log strength about the group's mean: the diagonal of the pseudo-inverse of Fisher's information. That matrix has only the
    // constant vector in its null space, so adding 1/n to every entry makes it invertible, and adds just 1/n to the inverse.
    private double[] Variances(List<string> group)
    {
        int n = group.Count;
        double[][] matrix = [.. group.Select(engine => group.Select(other => (1.0 / n) - Information(engine, other)).ToArray())];
        for (int i = 0; i < n; i++)
        {
            matrix[i][i] += group.Sum(other => Information(group[i], other));
        }

        // Gauss-Jordan in place. The matrix is positive definite, so it needs no pivoting.
        for (int i = 0; i < n; i++)
        {
            (double pivot, matrix[i][i]) = (matrix[i][i], 1);
            TensorPrimitives.Divide(matrix[i], pivot, matrix[i]);
            foreach (double[] row in matrix.Where(row => row != matrix[i]))
            {
                (double factor, row[i]) = (row[i], 0);
                TensorPrimitives.MultiplyAdd(matrix[i], -factor, row, row);
            }
        }

        return [.. matrix.Select((row, i) => row[i] - (1.0 / n))];
    }

    private double Information(string first, string second)
    {
        Player a = _players[first], b = _players[second];
        double chance = a.Strength / (a.Strength + b.Strength);
        return (a.PointsFrom.GetValueOrDefault(second) + b.PointsFrom.GetValueOrDefault(first)) * chance * (1 - chance);
    }

    // Newman's fixed-point iteration, which needs far fewer rounds than Zermelo's. Returns the largest relative change.
    private double Improve()
    {
        double change = 0;
        foreach (var (engine, player) in _players)
        {
            double gained = 0, conceded = 0;
            foreach (var (name, points) in player.PointsFrom)
            {
                var opponent = _players[name];
                double total = player.Strength + opponent.Strength;
                gained += points * opponent.Strength / total;
                conceded += opponent.PointsFrom[engine] / total;
            }

            change = Math.Max(change, Math.Abs((gained / conceded / player.Strength) - 1));
            player.Strength = gained / conceded;
        }

        return change;
    }

    private List<string> LinkedTo(string engine)
    {
        List<string> group = [engine];
        HashSet<string> seen = [engine];
        for (int i = 0; i < group.Count; i++)
        {
            group.AddRange(_players[group[i]].PointsFrom.Keys.Where(seen.Add));
        }

        return group;
    }

    private Player PlayerOf(string engine) => _players.TryGetValue(engine, out var player) ? player : _players[engine] = new Player();

    private sealed class Player
    {
        public SortedDictionary<string, double> PointsFrom { get; } = new(StringComparer.Ordinal);

        public double Strength { get; set; } = 1;
    }
}
