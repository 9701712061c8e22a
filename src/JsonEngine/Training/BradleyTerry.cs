namespace JsonEngine.Training;

/// <summary>
/// Fits a strength to each engine such that i beats j with probability s(i) / (s(i) + s(j)). Every pair that has met is given one more tie,
/// which keeps the strength of an unbeaten or winless engine finite and fades as results accumulate.
/// </summary>
internal sealed class BradleyTerry
{
    private const int MaxRounds = 10_000;
    private const double Tolerance = 1e-12;

    // Sorted, so that the fit does not depend on the order of the results.
    private readonly SortedDictionary<string, Player> _players = new(StringComparer.Ordinal);

    /// <summary>Records that the first engine took 1 point from the second, or 0.5 in a tie.</summary>
    public void Add(string first, string second, double points)
    {
        Player a = PlayerOf(first), b = PlayerOf(second);
        a.PointsFrom[second] = a.PointsFrom.GetValueOrDefault(second, 0.5) + points;
        b.PointsFrom[first] = b.PointsFrom.GetValueOrDefault(first, 0.5) + 1 - points;
    }

    /// <summary>Returns ratings on the Elo scale, with a mean of 1000 in each group of linked engines.</summary>
    public Dictionary<string, double> Fit()
    {
        for (int round = 0; round < MaxRounds && Improve() > Tolerance; round++)
        {
        }

        Dictionary<string, double> ratings = [];
        foreach (string engine in _players.Keys.Where(engine => !ratings.ContainsKey(engine)))
        {
            var group = LinkedTo(engine);
            double mean = group.Average(member => Math.Log10(_players[member].Strength));
            group.ForEach(member => ratings[member] = 1000 + (400 * (Math.Log10(_players[member].Strength) - mean)));
        }

        return ratings;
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
