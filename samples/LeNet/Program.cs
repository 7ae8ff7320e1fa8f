using LeNet;

return CommandLine.Run(args, Console.Out, Console.Error);
