namespace JsonEngine;

/// <summary>How one engine fared in comparisons.</summary>
public sealed record EngineRating
{
    /// <summary>The engine.</summary>
    public required string EngineId { get; init; }

    /// <summary>
    /// Its Bradley-Terry strength on the Elo scale: the mean is 1000, and a lead of 400 means odds of ten to one.
    /// Unlike the win rate, it allows for who the opponents were. Ratings compare only among engines that a chain of comparisons links.
    /// </summary>
    public required double Rating { get; init; }

    /// <summary>Comparisons that it won outright.</summary>
    public required long Wins { get; init; }

    /// <summary>Comparisons in which another engine was better.</summary>
    public required long Losses { get; init; }

    /// <summary>Comparisons in which it shared first place.</summary>
    public required long Ties { get; init; }

    /// <summary>Comparisons that it took part in.</summary>
    public long Comparisons => Wins + Losses + Ties;

    /// <summary>The share of its comparisons that it won outright.</summary>
    public double WinRate => (double)Wins / Comparisons;

    /// <summary>The lower end of the 95% Wilson interval of <see cref="WinRate"/>.</summary>
    public double WinRateLow => Wins == 0 ? 0 : Wilson(-1);

    /// <summary>The upper end of the 95% Wilson interval of <see cref="WinRate"/>.</summary>
    public double WinRateHigh => Wins == Comparisons ? 1 : Wilson(+1);

    private double Wilson(int side)
    {
        const double Z = 1.959963984540054;
        return (Wins + (Z * Z / 2) + (side * Z * Math.Sqrt((Wins * (1 - WinRate)) + (Z * Z / 4)))) / (Comparisons + (Z * Z));
    }
}
