#compdef backporch
# Zsh completion. The command answers from its own tables of options.

local -a answers names
local result=1
answers=(${(f)"$(${(Q)~words[1]} complete "${(@Q)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)"})
names=(${answers:#:files})

compadd -M 'm:{A-Z}={a-z}' -- ${names:#*:} && result=0
compadd -S '' -- ${(M)names:#*:} && result=0
if (( $#names < $#answers )); then
    compset -P 1 '--*='
    _files && result=0
fi
return result
