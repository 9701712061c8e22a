namespace JsonEngine.Testing;

/// <summary>Finds files of the checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    /// <summary>Skips the test when something optional is absent. <c>.ci/run</c> decides whether that is a fault.</summary>
    public static void Require(bool isPresent, string whatIsMissing) => Assert.SkipUnless(isPresent, whatIsMissing);

    private static string FindRoot()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "JsonEngine.sln")))
        {
            directory = directory.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return directory.FullName;
    }
}
