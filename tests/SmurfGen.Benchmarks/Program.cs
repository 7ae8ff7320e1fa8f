using SmurfGen.Benchmarks;

Dictionary<string, Action> parts = new()
{
    ["accuracy"] = AccuracyTables.Print,
    ["area"] = AreaTables.Print,
    ["tuning"] = TuningCost.Print,
    ["build"] = BuildTime.Print,
    ["tables"] = TableCost.Print,
    ["data"] = DataCost.Print,
    ["speed"] = SpeedRuns.Print,
};

if (args is [Child.Flag, string job, string argument])
{
    Child.Serve(job, argument);
    return 0;
}

if (args.FirstOrDefault(name => !parts.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no part '{unknown}'. Name any of {string.Join(", ", parts.Keys)}, or none for all.");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. parts.Keys])
{
    parts[name]();
}

return 0;
