namespace LeNet;

/// <summary>What the command line asked for. Its help describes each option.</summary>
internal sealed record Options(
    string? Data, bool Quick, bool Validation, int? Epochs, int? Seed, int Threads, string? Save, string? Load)
{
    public const int FullEpochs = 30;
    public const int DefaultSeed = 1;
    public const int MaxThreads = 256;

    /// <summary>What is wrong with these options, or null.</summary>
    public string? Problem() => this switch
    {
        { Data: null, Quick: false } or { Data: not null, Quick: true } =>
            "Pass either --data DIR, the folder with MNIST's four files, or --quick, which needs no data.",
        { Epochs: < 1 } => $"--epochs is {Epochs}. Pass 1 or more.",
        { Threads: < 1 or > MaxThreads } => $"--threads is {Threads}. Pass 1 to {MaxThreads}.",
        { Load: not null } and not { Save: null, Epochs: null, Seed: null } =>
            "--load skips training, so --save, --epochs and --seed would do nothing. Leave them out.",
        _ => null,
    };
}
